package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Objects;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;

/** A queue whose count can be waited for, by a pool too. Its methods without a modifier run inside a step. */
abstract class Stock<E> extends AbstractQueue<E> implements Gate, Serializable {
    static final String POOLS = "thread pools";

    static final int ITEM = 0;
    static final int ROOM = 1;
    static final int CALL = 2;

    int count;
    /** The count, and one more once the pool has closed. An idle worker thus waits for a single comparison. */
    int calls;
    boolean isPooled;

    @Override
    public final boolean isOpen(int ticket) {
        return ticket == CALL ? calls > 0 : ticket == ITEM ? count > 0 : hasRoom();
    }

    final void addToCount(int change) {
        count += change;
        if (Machine.isUsed(POOLS)) {
            calls += change;
        }
    }

    abstract boolean hasRoom();

    /** Whether a pool may use {@link #link} and {@link #stepAway} in place of the public methods. Needs no step. */
    abstract boolean isDirect();

    /** Needs no step. */
    boolean isUnbounded() {
        return false;
    }

    /** Starts a step in which to ask for room. */
    void approach() {
        Machine.enter();
    }

    abstract void link(E item);

    /** Outside a step: a worker is about to wait. */
    void standBy() { }

    /** A worker stops waiting. Gives its task, or null. */
    abstract E stepAway(boolean takes);

    /** Needs no step. The order in which threads began to wait shows only in their states. */
    static void admitFairness(boolean isFair) {
        if (Machine.isUsed(Features.STATES) && isFair) {
            Machine.assume("a fair queue serves its waiting threads in any order");
        }
    }

    /** Needs no step. */
    final void refuseAsSink(Collection<?> sink) {
        if (Objects.requireNonNull(sink) == this) {
            throw new IllegalArgumentException();
        }
    }
}
