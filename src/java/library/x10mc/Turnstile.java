package x10mc;

import java.util.ArrayList;
import java.util.Collection;

/**
 * A gate with a line of waiters. A thread may be held up for any time before it joins the line, so the line is only
 * kept where a program could tell. Without it, passing takes one step.
 */
public abstract class Turnstile implements Gate {
    public static final String INSPECTION = "the queues of locks";
    /** A fair attempt can run out of time behind a waiter that has not yet taken what is free. */
    public static final String TIMED_ATTEMPTS = "timed attempts to take a lock or a permit";

    protected Waiter firstInLine;

    protected Turnstile() { }

    /** Reads only constants. */
    protected abstract boolean needsLine();

    /** Inside a step, as are the next two: whether the request could be granted if nobody waited. */
    protected abstract boolean admits(int request);

    /** Whether a newcomer must go behind those who wait, of whom there is at least one. */
    protected abstract boolean defers(int request);

    protected abstract boolean isTurnOf(Waiter waiter);

    protected final boolean keepsLine() {
        return Machine.isUsed(INSPECTION) || needsLine();
    }

    @Override
    public final boolean isOpen(int request) {
        return admits(request);
    }

    /** Returns inside a step, as {@link Waits#await} does. */
    protected final int pass(int request, boolean isInterruptible, long nanos) {
        if (!keepsLine()) {
            return Waits.await(this, request, isInterruptible, nanos);
        }
        Machine.enter();
        if (admits(request) && (firstInLine == null || !defers(request))) {
            return Waits.OPEN;
        }
        if (nanos == 0) {
            return Waits.TIMED_OUT;
        }
        Waiter waiter = new Waiter(this, request);
        firstInLine = Waiter.with(firstInLine, waiter);
        Machine.exit();
        int outcome = Waits.await(waiter, 0, isInterruptible, nanos);
        firstInLine = Waiter.without(firstInLine, waiter);
        return outcome;
    }

    /** Returns inside the step if it gives true. */
    protected final boolean passesInTime(int request, long nanos) throws InterruptedException {
        Waits.refuseIfInterrupted();
        return Outcomes.isOpen(pass(request, true, nanos));
    }

    protected final Thread[] inLine(int least, int most) {
        Machine.use(INSPECTION);
        Machine.enter();
        Thread[] threads = Waiter.threads(firstInLine, least, most);
        Machine.exit();
        return threads;
    }

    protected final Thread[] inLine() {
        return inLine(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    protected final boolean isInLine(Thread thread) {
        if (thread == null) {
            throw new NullPointerException();
        }
        for (Thread other : inLine()) {
            if (other == thread) {
                return true;
            }
        }
        return false;
    }

    protected static Collection<Thread> listOf(Thread[] threads) {
        Collection<Thread> list = new ArrayList<>();
        for (Thread thread : threads) {
            list.add(thread);
        }
        return list;
    }
}
