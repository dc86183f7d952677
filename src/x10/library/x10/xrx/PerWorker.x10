package x10.xrx;

import x10.compiler.Machine;

/** A value for each worker of one place. Each activity counts as a worker of its own. */
final class PerWorker[T] {
    /** The latest comes first. */
    private var slots:Slot[T] = null;

    static final class Slot[T](activity:Any, number:Int, next:Slot[T]) {
        var value:T;

        def this(activity:Any, next:Slot[T], value:T) {
            property(activity, next == null ? 0n : next.number + 1n, next);
            this.value = value;
        }
    }

    def all():Slot[T] { @Primitive atomic { return slots; } }

    /** The caller's slot, which holds `initial` if it is new. */
    def own(initial:T):Slot[T] {
        Machine.assume("activities that use worker-local storage or ask for their worker never share a worker");
        val me = Machine.activityToken();
        @Primitive atomic {
            var slot:Slot[T] = slots;
            while (slot != null && slot.activity != me) slot = slot.next;
            return slot != null ? slot : (slots = new Slot[T](me, slots, initial));
        }
    }
}
