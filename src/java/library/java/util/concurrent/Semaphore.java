package java.util.concurrent;

import java.io.Serializable;
import java.util.Collection;
import x10mc.Features;
import x10mc.Machine;
import x10mc.Turnstile;
import x10mc.Waiter;
import x10mc.Waits;

/** Fair or not, the first in line holds up the rest until there is enough for it. */
public class Semaphore extends Turnstile implements Serializable {
    private static final String BULK = "waits for several permits";
    /** Below this, permits are added without a test for overflow, which would keep releases from commuting. */
    private static final int FEW = 1 << 20;

    private final boolean isFair;
    private final boolean startsWithFew;
    private int permits;

    public Semaphore(int permits) {
        this(permits, false);
    }

    public Semaphore(int permits, boolean isFair) {
        this.isFair = isFair;
        this.permits = permits;
        startsWithFew = permits < FEW;
    }

    @Override
    protected final boolean needsLine() {
        return Machine.isUsed(BULK) || (Machine.isUsed(Features.STATES) || Machine.isUsed(TIMED_ATTEMPTS)) && isFair;
    }

    @Override
    protected final boolean admits(int request) {
        return permits >= request;
    }

    @Override
    protected final boolean defers(int request) {
        return isFair;
    }

    @Override
    protected final boolean isTurnOf(Waiter waiter) {
        return waiter == firstInLine || !isFair && waiter.request == firstInLine.request;
    }

    private static int checked(int count) {
        if (count < 0) {
            throw new IllegalArgumentException();
        }
        return count;
    }

    private boolean takesInTime(int count, long nanos) throws InterruptedException {
        if (!passesInTime(count, nanos)) {
            return false;
        }
        permits -= count;
        Machine.exit();
        return true;
    }

    private void take(int count) {
        pass(count, false, Waits.FOREVER);
        permits -= count;
        Machine.exit();
    }

    private boolean takesAtOnce(int count) {
        Machine.enter();
        boolean isEnough = permits >= count;
        if (isEnough) {
            permits -= count;
        }
        Machine.exit();
        return isEnough;
    }

    private void give(int count) {
        Machine.enter();
        if ((!startsWithFew || count >= FEW) && permits + count < permits) {
            Machine.exit();
            throw new Error("Maximum permit count exceeded");
        }
        permits += count;
        Machine.exit();
    }

    public void acquire() throws InterruptedException {
        takesInTime(1, Waits.FOREVER);
    }

    public void acquire(int count) throws InterruptedException {
        Machine.use(BULK);
        takesInTime(checked(count), Waits.FOREVER);
    }

    public void acquireUninterruptibly() {
        take(1);
    }

    public void acquireUninterruptibly(int count) {
        Machine.use(BULK);
        take(checked(count));
    }

    public boolean tryAcquire() {
        return takesAtOnce(1);
    }

    public boolean tryAcquire(int count) {
        return takesAtOnce(checked(count));
    }

    public boolean tryAcquire(long timeout, TimeUnit unit) throws InterruptedException {
        Machine.use(TIMED_ATTEMPTS);
        return takesInTime(1, Waits.nanos(timeout, unit));
    }

    public boolean tryAcquire(int count, long timeout, TimeUnit unit) throws InterruptedException {
        Machine.use(BULK);
        return takesInTime(checked(count), Waits.nanos(timeout, unit));
    }

    public void release() {
        give(1);
    }

    public void release(int count) {
        give(checked(count));
    }

    public int availablePermits() {
        return countPermits();
    }

    private int countPermits() {
        Machine.enter();
        int count = permits;
        Machine.exit();
        return count;
    }

    public int drainPermits() {
        Machine.enter();
        int count = permits;
        permits = 0;
        Machine.exit();
        return count;
    }

    protected void reducePermits(int reduction) {
        checked(reduction);
        Machine.enter();
        if (permits - reduction > permits) {
            Machine.exit();
            throw new Error("Permit count underflow");
        }
        permits -= reduction;
        Machine.exit();
    }

    public boolean isFair() {
        return isFair;
    }

    public final boolean hasQueuedThreads() {
        return inLine().length > 0;
    }

    public final int getQueueLength() {
        return inLine().length;
    }

    protected Collection<Thread> getQueuedThreads() {
        return listOf(inLine());
    }

    @Override
    public String toString() {
        return super.toString() + "[Permits = " + countPermits() + "]";
    }
}
