package x10mc;

import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** Signals go to the waiters in the order of their arrival. */
@Named("java.util.concurrent.locks.AbstractQueuedSynchronizer$ConditionObject")
public final class LockCondition implements Condition {
    private static final int SIGNAL_ONLY = 1;

    final OwnedLock lock;
    private Waiter first;

    public LockCondition(OwnedLock lock) {
        Machine.use(OwnedLock.CONDITIONS);
        this.lock = lock;
    }

    @Override
    public void await() throws InterruptedException {
        isWokenWithin(Waits.FOREVER);
    }

    @Override
    public void awaitUninterruptibly() {
        pause(false, Waits.FOREVER);
    }

    @Override
    public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
        return isWokenWithin(Waits.nanos(timeout, unit));
    }

    @Override
    public long awaitNanos(long nanos) throws InterruptedException {
        if (!isWokenWithin(Math.max(0, nanos))) {
            return Math.min(0, nanos);
        }
        // With less each time, a loop that waits again would never repeat.
        Machine.assume("awaitNanos has all its time left when it is woken");
        return nanos;
    }

    @Override
    public boolean awaitUntil(Date deadline) throws InterruptedException {
        long end = deadline.getTime();
        long now = System.currentTimeMillis();
        return isWokenWithin(end <= now ? 0 : Waits.nanosOfMillis(end - now));
    }

    private boolean isWokenWithin(long nanos) throws InterruptedException {
        int outcome = pause(true, nanos);
        if (Machine.isUsed(Features.INTERRUPTS) && outcome == Waits.INTERRUPTED) {
            throw new InterruptedException();
        }
        return outcome == Waits.OPEN;
    }

    private int pause(boolean isInterruptible, long nanos) {
        Machine.needsSearch();
        lock.checkCanWait();
        boolean listens = Machine.isUsed(Features.INTERRUPTS) && isInterruptible;
        long patience = SpuriousWakeups.patience(nanos);
        Machine.enter();
        if (listens && Machine.currentThread().isFlagged) {
            Machine.currentThread().isFlagged = false;
            Machine.exit();
            return Waits.INTERRUPTED;
        }
        refuseStranger();
        int holds = lock.holds;
        lock.owner = null;
        lock.holds = 0;
        Waiter waiter = new Waiter(lock, OwnedLock.EXCLUSIVE);
        waiter.isAside = true;
        first = Waiter.with(first, waiter);
        Machine.exit();

        int outcome = Waits.OPEN;
        if (listens || patience != Waits.FOREVER) {
            outcome = Waits.await(waiter, SIGNAL_ONLY, listens, patience);
            if (outcome != Waits.OPEN) {
                wake(waiter);
            }
            Machine.exit();
        }
        Waits.await(waiter, 0, false, Waits.FOREVER);
        if (lock.keepsLine()) {
            lock.firstInLine = Waiter.without(lock.firstInLine, waiter);
        }
        if (listens && outcome == Waits.INTERRUPTED) {
            Machine.currentThread().isFlagged = false;
        }
        lock.own(holds);
        return outcome == Waits.TIMED_OUT && patience != nanos ? Waits.OPEN : outcome;
    }

    /** Inside a step, which it ends if it throws. */
    private void refuseStranger() {
        if (lock.owner != Machine.currentThread()) {
            Machine.exit();
            throw new IllegalMonitorStateException();
        }
    }

    /** Inside a step. */
    private void wake(Waiter waiter) {
        first = Waiter.without(first, waiter);
        waiter.isAside = false;
        if (lock.keepsLine()) {
            lock.firstInLine = Waiter.with(lock.firstInLine, waiter);
        }
    }

    @Override
    public void signal() {
        Machine.enter();
        refuseStranger();
        if (first != null) {
            wake(first);
        }
        Machine.exit();
    }

    @Override
    public void signalAll() {
        Machine.enter();
        refuseStranger();
        while (first != null) {
            wake(first);
        }
        Machine.exit();
    }

    Thread[] waiting() {
        Machine.use(Turnstile.INSPECTION);
        Machine.enter();
        refuseStranger();
        Thread[] threads = Waiter.threads(first, OwnedLock.EXCLUSIVE, OwnedLock.EXCLUSIVE);
        Machine.exit();
        return threads;
    }
}
