package java.util.concurrent.locks;

import x10mc.Anonymous;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.SpuriousWakeups;
import x10mc.Waits;

public final class LockSupport {
    @Anonymous
    private static final class Permit implements Gate {
        final Thread thread = Machine.currentThread();

        @Override
        public boolean isOpen(int ticket) {
            return thread.hasPermit;
        }
    }

    private LockSupport() { }

    /** A thread that has not started gets no permit. */
    public static void unpark(Thread thread) {
        if (thread == null) {
            return;
        }
        Machine.enter();
        boolean holdsMonitor = Machine.isUsed(Features.MONITORS) && thread.monitorOwner == Machine.currentThread();
        if (holdsMonitor || !thread.isOpen(0)) {
            thread.hasPermit = true;
        }
        Machine.exit();
    }

    private static void pause(long nanos) {
        Permit permit = new Permit();
        int outcome = Waits.await(permit, 0, true, SpuriousWakeups.patience(nanos));
        if (outcome == Waits.OPEN) {
            permit.thread.hasPermit = false;
        } else if (outcome == Waits.INTERRUPTED) {
            permit.thread.isFlagged = true;
        }
        Machine.exit();
    }

    public static void park() {
        pause(Waits.FOREVER);
    }

    public static void park(Object blocker) {
        park();
    }

    public static void parkNanos(long nanos) {
        if (nanos > 0) {
            pause(nanos);
        }
    }

    public static void parkNanos(Object blocker, long nanos) {
        parkNanos(nanos);
    }

    public static void parkUntil(long deadline) {
        long now = System.currentTimeMillis();
        pause(deadline <= now ? 0 : Waits.nanosOfMillis(deadline - now));
    }

    public static void parkUntil(Object blocker, long deadline) {
        parkUntil(deadline);
    }
}
