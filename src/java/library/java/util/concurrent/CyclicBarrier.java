package java.util.concurrent;

import x10mc.Anonymous;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Waits;

public class CyclicBarrier {
    /** One use of the barrier. A count of them would keep a loop of awaits from ever repeating a state. */
    @Anonymous
    private static final class Round implements Gate {
        boolean isOver;
        boolean isBroken;

        @Override
        public boolean isOpen(int ticket) {
            return isOver;
        }
    }

    private final int parties;
    private final Runnable action;
    private Round round = new Round();
    private int waiting;
    /** The thread that runs the action. Every other call waits for it, as for the JDK's lock. */
    private Thread actor;

    public CyclicBarrier(int parties) {
        this(parties, null);
    }

    public CyclicBarrier(int parties, Runnable action) {
        if (parties <= 0) {
            throw new IllegalArgumentException();
        }
        this.parties = parties;
        this.action = action;
    }

    public int getParties() {
        return parties;
    }

    public int await() throws InterruptedException, BrokenBarrierException {
        int index = arriveAndWait(Waits.FOREVER);
        Machine.revealsOrder();
        return index;
    }

    public int await(long timeout, TimeUnit unit)
        throws InterruptedException, BrokenBarrierException, TimeoutException {
        int index = arriveAndWait(Waits.nanos(timeout, unit));
        if (index < 0) {
            throw new TimeoutException();
        }
        Machine.revealsOrder();
        return index;
    }

    /** Gives the index of the arrival, or -1 after a time-out. */
    private int arriveAndWait(long nanos) throws InterruptedException, BrokenBarrierException {
        Thread self = Machine.isUsed(Features.INTERRUPTS) || action != null ? Machine.currentThread() : null;
        Machine.enter();
        Machine.when(actor == null || actor == self);
        Round own = round;
        if (own.isBroken) {
            Machine.exit();
            throw new BrokenBarrierException();
        }
        if (Machine.isUsed(Features.INTERRUPTS) && self.isFlagged) {
            self.isFlagged = false;
            breakRound();
            Machine.exit();
            throw new InterruptedException();
        }
        if (actor != null) {
            throw Machine.unsupported("a barrier's action that awaits the barrier");
        }
        if (nanos == 0) {
            Machine.needsSearch();
        }
        Machine.counts();
        int index = parties - ++waiting;
        Machine.arrives(this);
        if (index == 0) {
            trip(self);
            if (nanos != Waits.FOREVER) {
                // Under another schedule it would wait, so a single run must meet its time-out too.
                Waits.await(this, own, 0, false, nanos);
                Machine.exit();
            }
            return 0;
        }
        if (nanos == 0) {
            breakRound();
            Machine.exit();
            return -1;
        }
        Machine.exit();
        return awaitTrip(own, nanos) ? index : -1;
    }

    /** Starts inside the step of the last arrival. */
    private void trip(Thread self) {
        Machine.completes(this);
        if (action != null) {
            actor = self;
            Machine.exit();
            try {
                action.run();
            } catch (Throwable failure) {
                Machine.enter();
                actor = null;
                breakRound();
                Machine.exit();
                throw failure;
            }
            Machine.enter();
            actor = null;
        }
        round.isOver = true;
        round = new Round();
        waiting = 0;
        Machine.advances(this);
        Machine.passes(this, true);
        Machine.exit();
    }

    private boolean awaitTrip(Round own, long nanos) throws InterruptedException, BrokenBarrierException {
        int outcome = Waits.await(this, own, 0, true, nanos);
        if (outcome == Waits.OPEN) {
            Machine.passes(this, true);
        } else if (actor != null) {
            // Too late to break the barrier, unless the action fails.
            Machine.exit();
            Waits.await(own, 0, false, Waits.FOREVER);
            if (outcome == Waits.INTERRUPTED) {
                Machine.currentThread().isFlagged = true;
            }
        } else {
            breakRound();
            Machine.exit();
            if (outcome == Waits.INTERRUPTED) {
                throw new InterruptedException();
            }
            return false;
        }
        boolean isBroken = own.isBroken;
        Machine.exit();
        if (isBroken) {
            throw new BrokenBarrierException();
        }
        return true;
    }

    /** Inside a step. */
    private void breakRound() {
        Machine.needsSearch();
        round.isBroken = true;
        round.isOver = true;
        waiting = 0;
    }

    /** Starts a step. */
    private void lock() {
        Machine.enter();
        Machine.when(actor == null || actor == Machine.currentThread());
    }

    public boolean isBroken() {
        lock();
        boolean isBroken = round.isBroken;
        Machine.exit();
        return isBroken;
    }

    public void reset() {
        lock();
        breakRound();
        round = new Round();
        Machine.exit();
    }

    public int getNumberWaiting() {
        lock();
        int count = waiting;
        Machine.exit();
        return count;
    }
}
