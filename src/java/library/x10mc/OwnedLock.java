package x10mc;

import java.util.concurrent.locks.Condition;

/** A lock that one thread can hold several times, and that can have conditions. */
public abstract class OwnedLock extends Turnstile {
    public static final String CONDITIONS = "conditions";
    /** The request of a thread that wants to be the owner. */
    protected static final int EXCLUSIVE = 0;

    protected Thread owner;
    protected int holds;

    protected OwnedLock() { }

    /** Ends the step in which the thread has been admitted. */
    protected final void own(int count) {
        owner = Machine.currentThread();
        holds += count;
        Machine.exit();
    }

    /** Ends the step. */
    protected final void disown() {
        if (owner != Machine.currentThread()) {
            Machine.exit();
            throw new IllegalMonitorStateException();
        }
        if (--holds == 0) {
            owner = null;
        }
        Machine.exit();
    }

    protected final boolean ownsAtOnce() {
        Machine.enter();
        if (!admits(EXCLUSIVE)) {
            Machine.exit();
            return false;
        }
        own(1);
        return true;
    }

    protected final boolean ownsInTime(long nanos) throws InterruptedException {
        if (!passesInTime(EXCLUSIVE, nanos)) {
            return false;
        }
        own(1);
        return true;
    }

    protected final Thread readOwner() {
        Machine.enter();
        Thread current = owner;
        Machine.exit();
        return current;
    }

    protected final int ownHolds() {
        Machine.enter();
        int count = owner == Machine.currentThread() ? holds : 0;
        Machine.exit();
        return count;
    }

    /** Before a wait for a condition, which lets go of the exclusive holds only. */
    protected void checkCanWait() { }

    protected final String describeOwner() {
        Thread current = readOwner();
        if (current == null) {
            return "[Unlocked]";
        }
        // Any object may be asked for its text, so this must not make every program keep names.
        if (Machine.isUsed(Features.NAMES)) {
            return "[Locked by thread " + current.getName() + "]";
        }
        Machine.assume("the text of a lock lacks the name of its owner");
        return "[Locked by thread]";
    }

    protected final Thread[] waitingFor(Condition condition) {
        if (condition == null) {
            throw new NullPointerException();
        }
        if (condition instanceof LockCondition own && own.lock == this) {
            return own.waiting();
        }
        throw new IllegalArgumentException("not owner");
    }
}
