package x10.util.concurrent;

import x10.compiler.Machine;

public class Latch extends Monitor implements ()=>Boolean {
    private var isReleased:Boolean = false;

    public def release():void { @Primitive atomic { isReleased = true; } }
    public operator this():Boolean { @Primitive atomic { return isReleased; } }

    // In X10, whoever holds a latch's lock holds up its other operations.
    public def lock():void { Machine.unsupported[Any]("locking a latch"); }
    public def tryLock():Boolean = Machine.unsupported[Boolean]("locking a latch");

    public def await():void {
        Machine.ensureNotAtomic();
        @Primitive when (isReleased) { }
    }
}
