package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import x10mc.Features;
import x10mc.LockCondition;
import x10mc.Machine;
import x10mc.OwnedLock;
import x10mc.Waiter;
import x10mc.Waits;

public class ReentrantLock extends OwnedLock implements Lock, Serializable {
    private final boolean isFair;
    /** Names the lock to the machine, for which the object itself stands for its monitor. */
    private final Object mutex = new Object();

    public ReentrantLock() {
        isFair = false;
    }

    public ReentrantLock(boolean isFair) {
        this.isFair = isFair;
    }

    /** Fairness shows only if the program can know that a thread is in line. */
    @Override
    protected final boolean needsLine() {
        return (Machine.isUsed(CONDITIONS) || Machine.isUsed(Features.STATES) || Machine.isUsed(TIMED_ATTEMPTS))
            && isFair;
    }

    @Override
    protected final boolean admits(int request) {
        return owner == null || owner == Machine.currentThread();
    }

    @Override
    protected final boolean defers(int request) {
        return isFair && owner == null;
    }

    @Override
    protected final boolean isTurnOf(Waiter waiter) {
        return !isFair || waiter == firstInLine;
    }

    @Override
    public void lock() {
        take();
    }

    private void take() {
        if (Machine.isUsed(Features.STATES) || keepsLine()) {
            pass(EXCLUSIVE, false, Waits.FOREVER);
            own(1);
            return;
        }
        Machine.takesLock(mutex);
        Machine.enter();
        Thread self = Machine.currentThread();
        Machine.when(owner == null || owner == self);
        owner = self;
        holds++;
        Machine.exit();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        if (Machine.isUsed(Features.INTERRUPTS)) {
            ownsInTime(Waits.FOREVER);
        } else {
            take();
        }
    }

    @Override
    public boolean tryLock() {
        return ownsAtOnce();
    }

    @Override
    public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
        Machine.use(TIMED_ATTEMPTS);
        return ownsInTime(Waits.nanos(timeout, unit));
    }

    @Override
    public void unlock() {
        if (Machine.isUsed(Features.STATES) || keepsLine()) {
            Machine.enter();
            disown();
            return;
        }
        Machine.leavesLock(mutex);
        Machine.enter();
        disown();
    }

    @Override
    public Condition newCondition() {
        return new LockCondition(this);
    }

    public int getHoldCount() {
        return ownHolds();
    }

    public boolean isHeldByCurrentThread() {
        return ownHolds() > 0;
    }

    public boolean isLocked() {
        return readOwner() != null;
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

    public final boolean hasQueuedThread(Thread thread) {
        return isInLine(thread);
    }

    public boolean hasWaiters(Condition condition) {
        return waitingFor(condition).length > 0;
    }

    public int getWaitQueueLength(Condition condition) {
        return waitingFor(condition).length;
    }

    protected Collection<Thread> getWaitingThreads(Condition condition) {
        return listOf(waitingFor(condition));
    }

    protected Thread getOwner() {
        return readOwner();
    }

    public final boolean isFair() {
        return isFair;
    }

    @Override
    public String toString() {
        return super.toString() + describeOwner();
    }
}
