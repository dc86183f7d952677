package x10.util.concurrent;

import x10.compiler.Machine;

public class IntLatch extends Monitor implements ()=>Int {
    private var value:Int = 0n;

    public def set(update:Int):void { @Primitive atomic { value = update; } }
    public operator this()=(update:Int):void { set(update); }
    public operator this():Int { @Primitive atomic { return value; } }

    // In X10, whoever holds a latch's lock holds up its other operations.
    public def lock():void { Machine.unsupported[Any]("locking a latch"); }
    public def tryLock():Boolean = Machine.unsupported[Boolean]("locking a latch");

    public def await():void {
        Machine.ensureNotAtomic();
        @Primitive when (value != 0n) { }
    }
}
