package x10.util.concurrent;

import x10.compiler.Machine;

public class SimpleIntLatch extends Lock {
    private val value:Handover = new Handover();

    @Since("2.4.0") public def set(update:Int):void { value.setOnce(update); }
    @Before("2.4.0") public def set(update:Int):void { value.set(update); }
    public operator this()=(update:Int):void { set(update); }
    public operator this():Int = value.get();
    public def await():void { value.await(); }

    // In X10, whoever holds a latch's lock holds up its other operations.
    public def lock():void { Machine.unsupported[Any]("locking a latch"); }
    public def tryLock():Boolean = Machine.unsupported[Boolean]("locking a latch");
}
