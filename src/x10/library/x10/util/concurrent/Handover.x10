package x10.util.concurrent;

/** A number that one activity waits for. As in X10, only the last that began to wait is woken. */
final class Handover {
    private var value:Int = 0n;
    private var waiter:Empty = null;

    def get():Int { @Primitive atomic { return value; } }
    def set(update:Int):void { @Primitive atomic { value = update; } }
    def setOnce(update:Int):void { @Primitive atomic { if (value == 0n) value = update; } }

    def await():void {
        val me = new Empty();
        if (enlist(me)) @Primitive when (value != 0n && waiter == me) { }
    }

    /** Says whether there is still something to wait for. */
    def enlist(me:Empty):Boolean {
        @Primitive atomic {
            if (value == 0n) waiter = me;
            return value == 0n;
        }
    }
}
