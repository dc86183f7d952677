package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import x10mc.LockCondition;
import x10mc.Machine;
import x10mc.OwnedLock;
import x10mc.Waiter;
import x10mc.Waits;

/** It always keeps a line, since a writer that waits holds up new readers. */
public class ReentrantReadWriteLock extends OwnedLock implements ReadWriteLock, Serializable {
    private static final int READ = 1;

    private final boolean isFair;
    /** Kept with the threads, so that readers commute. Steps use it too. */
    private final ThreadLocal<Integer> ownReads = new ThreadLocal<>();
    private final ReadLock readLock;
    private final WriteLock writeLock;
    private int reads;

    public ReentrantReadWriteLock() {
        this(false);
    }

    public ReentrantReadWriteLock(boolean isFair) {
        this.isFair = isFair;
        readLock = new ReadLock(this);
        writeLock = new WriteLock(this);
    }

    @Override
    protected final boolean needsLine() {
        return true;
    }

    @Override
    protected final boolean admits(int request) {
        return owner == null ? request != EXCLUSIVE || reads == 0 : owner == Machine.currentThread();
    }

    @Override
    protected final boolean defers(int request) {
        if (owner != null || request == EXCLUSIVE) {
            return owner == null && isFair;
        }
        return (isFair || firstInLine.request == EXCLUSIVE) && countOwnReads() == 0;
    }

    @Override
    protected final boolean isTurnOf(Waiter waiter) {
        return waiter == firstInLine;
    }

    @Override
    protected final void checkCanWait() {
        if (countOwnReads() > 0 && ownHolds() > 0) {
            throw Machine.unsupported("a wait for a condition by a writer that also holds the read lock");
        }
    }

    private int countOwnReads() {
        Integer count = ownReads.get();
        if (count == null) {
            ownReads.remove();
            return 0;
        }
        return count;
    }

    /** Ends the step. */
    private void addReads(int change) {
        reads += change;
        int count = countOwnReads() + change;
        if (count == 0) {
            ownReads.remove();
        } else {
            ownReads.set(count);
        }
        Machine.exit();
    }

    private boolean readsInTime(long nanos) throws InterruptedException {
        if (!passesInTime(READ, nanos)) {
            return false;
        }
        addReads(1);
        return true;
    }

    private int countReads() {
        Machine.enter();
        int count = reads;
        Machine.exit();
        return count;
    }

    public static class ReadLock implements Lock, Serializable {
        private final ReentrantReadWriteLock whole;

        protected ReadLock(ReentrantReadWriteLock whole) {
            this.whole = whole;
        }

        @Override
        public void lock() {
            whole.pass(READ, false, Waits.FOREVER);
            whole.addReads(1);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            whole.readsInTime(Waits.FOREVER);
        }

        @Override
        public boolean tryLock() {
            Machine.enter();
            if (!whole.admits(READ)) {
                Machine.exit();
                return false;
            }
            whole.addReads(1);
            return true;
        }

        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return whole.readsInTime(Waits.nanos(timeout, unit));
        }

        @Override
        public void unlock() {
            Machine.enter();
            if (whole.countOwnReads() == 0) {
                Machine.exit();
                throw new IllegalMonitorStateException("attempt to unlock read lock, not locked by current thread");
            }
            whole.addReads(-1);
        }

        @Override
        public Condition newCondition() {
            throw new UnsupportedOperationException();
        }

        @Override
        public String toString() {
            return super.toString() + "[Read locks = " + whole.countReads() + "]";
        }
    }

    public static class WriteLock implements Lock, Serializable {
        private final ReentrantReadWriteLock whole;

        protected WriteLock(ReentrantReadWriteLock whole) {
            this.whole = whole;
        }

        @Override
        public void lock() {
            whole.pass(EXCLUSIVE, false, Waits.FOREVER);
            whole.own(1);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            whole.ownsInTime(Waits.FOREVER);
        }

        @Override
        public boolean tryLock() {
            return whole.ownsAtOnce();
        }

        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return whole.ownsInTime(Waits.nanos(timeout, unit));
        }

        @Override
        public void unlock() {
            Machine.enter();
            whole.disown();
        }

        @Override
        public Condition newCondition() {
            return new LockCondition(whole);
        }

        public boolean isHeldByCurrentThread() {
            return whole.ownHolds() > 0;
        }

        public int getHoldCount() {
            return whole.ownHolds();
        }

        @Override
        public String toString() {
            return super.toString() + whole.describeOwner();
        }
    }

    @Override
    public ReadLock readLock() {
        return readLock;
    }

    @Override
    public WriteLock writeLock() {
        return writeLock;
    }

    public int getReadLockCount() {
        return countReads();
    }

    public int getReadHoldCount() {
        return countOwnReads();
    }

    public boolean isWriteLocked() {
        return readOwner() != null;
    }

    public boolean isWriteLockedByCurrentThread() {
        return ownHolds() > 0;
    }

    public int getWriteHoldCount() {
        return ownHolds();
    }

    protected Collection<Thread> getQueuedWriterThreads() {
        return listOf(inLine(EXCLUSIVE, EXCLUSIVE));
    }

    protected Collection<Thread> getQueuedReaderThreads() {
        return listOf(inLine(READ, READ));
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
        Machine.enter();
        int writes = holds;
        int count = reads;
        Machine.exit();
        return super.toString() + "[Write locks = " + writes + ", Read locks = " + count + "]";
    }
}
