package x10.util.concurrent;

import x10.compiler.Machine;
import x10.io.Unserializable;

/** Re-entrant. It belongs to an activity here, where X10 has it belong to a worker thread. */
public class Lock implements Unserializable {
    private var owner:Any = null;
    private var holds:Int = 0n;

    private static def claimant():Any {
        Machine.assume("a Lock belongs to an activity, not to the thread that runs it");
        return Machine.activityToken();
    }

    public def lock():void {
        val me = claimant();
        Machine.takesLock(this);
        @Primitive when (owner == null || owner == me) {
            owner = me;
            holds++;
        }
    }

    public def tryLock():Boolean {
        val me = claimant();
        @Primitive atomic {
            if (owner != null && owner != me) return false;
            owner = me;
            holds++;
            return true;
        }
    }

    public def unlock():void {
        val me = Machine.activityToken();
        Machine.leavesLock(this);
        @Primitive atomic {
            if (owner == me) {
                if (--holds == 0n) owner = null;
                return;
            }
        }
        throw new IllegalStateException("unlock of a lock that this activity does not hold");
    }

    public def getHoldCount():Int {
        Machine.assume("Lock.getHoldCount counts, as on the Java back end");
        val me = Machine.activityToken();
        @Primitive atomic { return owner == me ? holds : 0n; }
    }

    @Before("2.4.0") public def serialize():x10.legacy.Serialized {
        throw new UnsupportedOperationException(typeName() + " cannot be copied to a place");
    }
}
