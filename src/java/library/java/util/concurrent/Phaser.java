package java.util.concurrent;

import x10mc.Gate;
import x10mc.Instructions.PhaserMisuse;
import x10mc.Machine;
import x10mc.Waits;

/**
 * The last arrival and the advance are two steps, as are a child's last arrival and its arrival at its parent.
 * Only the root has a phase of its own; a child catches up with it whenever it is used.
 */
public class Phaser implements Gate {
    private static final int MOST_PARTIES = 0xffff;

    private final Phaser parent;
    /** Null in the root, so that its constructor does not hand it out. */
    private final Phaser top;
    /** Negative once terminated. */
    private int phase;
    private int parties;
    private int unarrived;
    /** Tells a phaser that has no parties from one whose last has just left, and whose advance is due. */
    private boolean isEmpty;
    /** A child's first registration is on its way to the parent. */
    private boolean isJoining;

    public Phaser() {
        this(null, 0);
    }

    public Phaser(int parties) {
        this(null, parties);
    }

    public Phaser(Phaser parent) {
        this(parent, 0);
    }

    public Phaser(Phaser parent, int parties) {
        if (parties >>> 16 != 0) {
            throw new IllegalArgumentException("Illegal number of parties");
        }
        this.parent = parent;
        top = parent == null ? null : parent.root();
        this.parties = parties;
        unarrived = parties;
        isEmpty = parties == 0;
        if (parent != null) {
            Machine.needsSearch();
            phase = parties == 0 ? 0 : parent.enrol(1);
        }
    }

    private Phaser root() {
        return top == null ? this : top;
    }

    /** Inside a step. Gives the phase. */
    private int catchUp() {
        if (top != null) {
            Machine.needsSearch();
            if (phase != top.phase) {
                phase = top.phase;
                if (phase >= 0) {
                    unarrived = parties;
                    isEmpty = parties == 0;
                }
            }
        }
        return phase;
    }

    public int register() {
        return enrol(1);
    }

    public int bulkRegister(int count) {
        if (count < 0) {
            throw new IllegalArgumentException();
        }
        return count == 0 ? getPhase() : enrol(count);
    }

    private int enrol(int count) {
        while (true) {
            Machine.enter();
            int now = catchUp();
            Machine.counts();
            if (count > MOST_PARTIES - parties) {
                throw misuse("Attempt to register more than " + MOST_PARTIES + " parties for ");
            }
            if (now < 0) {
                Machine.exit();
                return now;
            }
            if (isEmpty && parent != null) {
                Machine.exit();
                if (takesFirstRegistration()) {
                    return joinParent(count);
                }
            } else if (isEmpty || unarrived > 0) {
                Machine.registers(this, count, unarrived);
                parties += count;
                unarrived += count;
                isEmpty = false;
                Machine.exit();
                return now;
            } else {
                Machine.needsSearch();
                Machine.exit();
                awaitPhaseAfter(now, false, Waits.FOREVER);
            }
        }
    }

    private boolean takesFirstRegistration() {
        Machine.enter();
        Machine.when(!isJoining);
        catchUp();
        boolean isFirst = isEmpty;
        isJoining = isFirst;
        Machine.exit();
        return isFirst;
    }

    private int joinParent(int count) {
        int joined = -1;
        try {
            joined = parent.enrol(1);
        } finally {
            Machine.enter();
            isJoining = false;
            if (joined >= 0) {
                joined = catchUp();
                parties = count;
                unarrived = count;
                isEmpty = false;
            }
            Machine.exit();
        }
        return joined;
    }

    public int arrive() {
        return arrive(false);
    }

    public int arriveAndDeregister() {
        return arrive(true);
    }

    private int arrive(boolean leaves) {
        Machine.enter();
        int now = catchUp();
        if (now < 0 || !isLastArrival(leaves)) {
            Machine.exit();
            return now;
        }
        if (parent == null) {
            advance(now);
            Machine.exit();
            return now;
        }
        boolean isDeserted = parties == 0;
        Machine.exit();
        int atParent = parent.arrive(isDeserted);
        if (isDeserted) {
            Machine.enter();
            isEmpty |= phase == now && parties == 0;
            Machine.exit();
        }
        return atParent;
    }

    /** Inside a step. */
    private boolean isLastArrival(boolean leaves) {
        Machine.counts();
        if (unarrived == 0) {
            throw misuse("Attempted arrival of unregistered party for ");
        }
        if (leaves) {
            parties--;
        }
        boolean isLast = --unarrived == 0;
        Machine.arrives(this);
        return isLast;
    }

    /** Starts inside the step of the last arrival, and ends inside that of the advance. Gives the next phase. */
    private int advance(int now) {
        Machine.completes(this);
        int remaining = parties;
        Machine.exit();
        boolean terminates;
        try {
            terminates = onAdvance(now, remaining);
        } catch (Throwable failure) {
            Machine.needsSearch();
            throw failure;
        }
        Machine.enter();
        int next = now + 1 & Integer.MAX_VALUE;
        if (phase == now) {
            phase = terminates ? next | Integer.MIN_VALUE : next;
            if (!terminates) {
                unarrived = remaining;
                isEmpty = remaining == 0;
            }
        } else {
            next = phase;
        }
        Machine.advances(this);
        return next;
    }

    public int arriveAndAwaitAdvance() {
        Machine.enter();
        int now = catchUp();
        if (now < 0) {
            Machine.exit();
            return now;
        }
        int result;
        if (!isLastArrival(false)) {
            Machine.exit();
            result = awaitPhaseAfter(now, false, Waits.FOREVER);
            if (result >= 0) {
                return result;
            }
        } else if (parent == null) {
            result = advance(now);
            Machine.passes(this, true);
            boolean goesOn = phase >= 0;
            Machine.exit();
            if (goesOn) {
                return result;
            }
        } else {
            Machine.exit();
            return parent.arriveAndAwaitAdvance();
        }
        // The arrival that terminates a phaser gets a phase that is not negative, unlike the others.
        Machine.revealsOrder();
        return result;
    }

    @Override
    public final boolean isOpen(int awaited) {
        return phase != awaited;
    }

    /** Gives the phase, which is the awaited one after a time-out or an interrupt. The thread's flag stays set. */
    private int awaitPhaseAfter(int awaited, boolean isInterruptible, long nanos) {
        Phaser root = root();
        int outcome = Waits.await(root, root, awaited, isInterruptible, nanos);
        Machine.passes(root, (root.phase & Integer.MAX_VALUE) == (awaited + 1 & Integer.MAX_VALUE));
        int now = root.phase;
        if (outcome == Waits.INTERRUPTED) {
            Machine.currentThread().isFlagged = true;
        }
        Machine.exit();
        return now;
    }

    public int awaitAdvance(int awaited) {
        return awaited < 0 ? awaited : awaitPhaseAfter(awaited, false, Waits.FOREVER);
    }

    public int awaitAdvanceInterruptibly(int awaited) throws InterruptedException {
        int now = awaited < 0 ? awaited : awaitPhaseAfter(awaited, true, Waits.FOREVER);
        if (now == awaited && awaited >= 0) {
            Thread.interrupted();
            throw new InterruptedException();
        }
        return now;
    }

    public int awaitAdvanceInterruptibly(int awaited, long timeout, TimeUnit unit)
        throws InterruptedException, TimeoutException {
        long nanos = Waits.nanos(timeout, unit);
        int now = awaited < 0 ? awaited : awaitPhaseAfter(awaited, true, nanos);
        if (now == awaited && awaited >= 0) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            throw new TimeoutException();
        }
        return now;
    }

    public void forceTermination() {
        Machine.needsSearch();
        Machine.enter();
        root().phase |= Integer.MIN_VALUE;
        Machine.exit();
    }

    public final int getPhase() {
        Machine.enter();
        int now = root().phase;
        Machine.exit();
        return now;
    }

    public boolean isTerminated() {
        return getPhase() < 0;
    }

    public int getRegisteredParties() {
        Machine.enter();
        int count = parties;
        Machine.exit();
        return count;
    }

    public int getArrivedParties() {
        Machine.enter();
        catchUp();
        int count = parties - unarrived;
        Machine.exit();
        return count;
    }

    public int getUnarrivedParties() {
        Machine.enter();
        catchUp();
        int count = unarrived;
        Machine.exit();
        return count;
    }

    public Phaser getParent() {
        return parent;
    }

    public Phaser getRoot() {
        return root();
    }

    protected boolean onAdvance(int ending, int registeredParties) {
        return registeredParties == 0;
    }

    /** Ends the step. */
    private PhaserMisuse misuse(String attempt) {
        Machine.needsSearch();
        return new PhaserMisuse(attempt + describe());
    }

    /** Ends the step. */
    private String describe() {
        String state = "[phase = " + catchUp() + " parties = " + parties + " arrived = " + (parties - unarrived) + "]";
        Machine.exit();
        return super.toString() + state;
    }

    @Override
    public String toString() {
        Machine.enter();
        return describe();
    }
}
