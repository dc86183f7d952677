package x10.util.concurrent;

import x10.io.Unserializable;

public class Condition implements Unserializable {
    private val released:Handover = new Handover();

    public def release():void { released.set(1n); }
    public def complete():Boolean = released.get() != 0n;
    public def await():void { released.await(); }

    /** The time may run out before any other step. */
    public def await(nanos:Long):void {
        if (released.enlist(null)) System.sleep((nanos - 1) / 1000000 + 1);
    }
}
