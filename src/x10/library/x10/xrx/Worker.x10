package x10.xrx;

import x10.compiler.Machine;
import x10.io.Unserializable;

/** A thread that can be parked. An `unpark` that comes first lets the next `park` through. */
public final class Worker implements Unserializable {
    private static val ALL:PerWorker[Worker] = new PerWorker[Worker]();

    private var hasPermit:Boolean = false;

    private def this() { }

    static def current():Worker = ALL.own(new Worker()).value;

    public static def park():void {
        Machine.assume("Worker.park returns only after an unpark");
        val me = current();
        @Primitive when (me.hasPermit) { me.hasPermit = false; }
    }

    public def unpark():void {
        Machine.assume("an unpark reaches only Worker.park, and no wait in a barrier, a latch or a monitor");
        @Primitive atomic { hasPermit = true; }
    }
}
