package x10.util.concurrent;

import x10.compiler.Machine;

public class SimpleLatch extends Lock {
    private val released:Handover = new Handover();

    public def release():void { released.set(1n); }
    public operator this():Boolean = released.get() != 0n;
    public def await():void { released.await(); }

    // In X10, whoever holds a latch's lock holds up its other operations.
    public def lock():void { Machine.unsupported[Any]("locking a latch"); }
    public def tryLock():Boolean = Machine.unsupported[Boolean]("locking a latch");
}
