package x10mc;

import java.util.concurrent.TimeUnit;

/** Waiting at a gate, with interrupts and time-outs. */
public final class Waits {
    public static final long FOREVER = -1;

    public static final int OPEN = 0;
    /** The thread's flag has been cleared. */
    public static final int INTERRUPTED = 1;
    public static final int TIMED_OUT = 2;

    private static final long NANOS_OF_A_MILLI = 1_000_000;

    private Waits() { }

    public static long nanos(long timeout, TimeUnit unit) {
        return Math.max(0, unit.toNanos(timeout));
    }

    public static long nanosOfMillis(long millis) {
        return millis >= Long.MAX_VALUE / NANOS_OF_A_MILLI ? Long.MAX_VALUE : millis * NANOS_OF_A_MILLI;
    }

    /** For a method that throws at an open gate too. */
    public static void refuseIfInterrupted() throws InterruptedException {
        if (Machine.isUsed(Features.INTERRUPTS) && Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    /** Returns inside the step that ends the wait, which the caller must exit. An open gate goes before all else. */
    public static int await(Gate gate, int ticket, boolean isInterruptible, long nanos) {
        return await(null, gate, ticket, isInterruptible, nanos);
    }

    /** The same, where only an advance of {@code barrier}, or the end of that thread, opens the gate. */
    public static int await(Object barrier, Gate gate, int ticket, boolean isInterruptible, long nanos) {
        Thread listener = Machine.isUsed(Features.INTERRUPTS) && isInterruptible ? Machine.currentThread() : null;
        if (Machine.isUsed(Features.STATES)) {
            Machine.needsSearch();
            Machine.enter();
            if (nanos == 0 || listener != null && listener.isFlagged || gate.isOpen(ticket)) {
                return outcome(gate, ticket, listener, 0);
            }
            Machine.currentThread().standing = nanos == FOREVER ? Thread.WAITING : Thread.TIMED_WAITING;
            Machine.exit();
        }
        long left = nanos;
        Machine.enter();
        if (barrier != null) {
            Machine.awaits(barrier);
        }
        boolean isCutShort = nanos != FOREVER && (nanos == 0 || Machine.hasEagerTimeouts() || Machine.expires(left))
            || listener != null && listener.isFlagged;
        Machine.when(isCutShort || gate.isOpen(ticket));
        if (Machine.isUsed(Features.STATES)) {
            Machine.currentThread().standing = Thread.RUNNABLE;
        }
        if (!isCutShort) {
            return OPEN;
        }
        if (barrier != null) {
            Machine.needsSearch();
        }
        return outcome(gate, ticket, listener, nanos);
    }

    private static int outcome(Gate gate, int ticket, Thread listener, long nanos) {
        if (gate.isOpen(ticket)) {
            return OPEN;
        }
        if (listener != null && listener.isFlagged) {
            listener.isFlagged = false;
            return INTERRUPTED;
        }
        Machine.passTime(nanos / NANOS_OF_A_MILLI + 1);
        return TIMED_OUT;
    }
}
