package java.util.concurrent.locks;

import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import x10mc.Machine;
import x10mc.Turnstile;
import x10mc.Waiter;
import x10mc.Waits;

/** A stamp is a version and a mode. Versions are only counted for optimistic readers, since they never repeat. */
public class StampedLock extends Turnstile implements Serializable {
    private static final String VERSIONS = "optimistic reads";

    private static final int OPTIMISTIC = 0;
    private static final int READ = 1;
    private static final int WRITE = 2;
    private static final int MODES = 4;

    private long version = 1;
    private boolean isWritten;
    private int reads;

    public StampedLock() { }

    @Override
    protected final boolean needsLine() {
        return true;
    }

    @Override
    protected final boolean admits(int mode) {
        return !isWritten && (mode != WRITE || reads == 0);
    }

    @Override
    protected final boolean defers(int mode) {
        return false;
    }

    @Override
    protected final boolean isTurnOf(Waiter waiter) {
        return waiter == firstInLine;
    }

    /** Ends the step, and gives the stamp. */
    private long grant(int mode) {
        if (mode == WRITE) {
            isWritten = true;
            if (Machine.isUsed(VERSIONS)) {
                version++;
            }
        } else if (mode == READ) {
            reads++;
        }
        long stamp = version * MODES + mode;
        Machine.exit();
        return stamp;
    }

    /** Inside a step, as is the next. */
    private boolean isValid(long stamp) {
        long mode = stamp & MODES - 1;
        return stamp >> 2 == version && (mode == WRITE ? isWritten : !isWritten && (mode == OPTIMISTIC || reads > 0));
    }

    private void giveBack(long stamp) {
        if (isWriteLockStamp(stamp)) {
            isWritten = false;
        } else if (isReadLockStamp(stamp)) {
            reads--;
        }
    }

    private long take(int mode) {
        pass(mode, false, Waits.FOREVER);
        return grant(mode);
    }

    private long takeInTime(int mode, long nanos) throws InterruptedException {
        return passesInTime(mode, nanos) ? grant(mode) : 0;
    }

    private long takeAtOnce(int mode) {
        Machine.enter();
        if (admits(mode)) {
            return grant(mode);
        }
        Machine.exit();
        return 0;
    }

    private long convert(long stamp, int mode) {
        Machine.enter();
        if (!isValid(stamp) || mode == WRITE && reads > (isReadLockStamp(stamp) ? 1 : 0)) {
            Machine.exit();
            return 0;
        }
        if ((stamp & MODES - 1) == mode) {
            Machine.exit();
            return stamp;
        }
        giveBack(stamp);
        return grant(mode);
    }

    private void leave(long stamp, boolean hasMode) {
        if (!Machine.isUsed(VERSIONS)) {
            Machine.assume("no StampedLock is unlocked with the stamp of an earlier hold");
        }
        Machine.enter();
        boolean isHeld = hasMode && isValid(stamp);
        if (isHeld) {
            giveBack(stamp);
        }
        Machine.exit();
        if (!isHeld) {
            throw new IllegalMonitorStateException();
        }
    }

    private boolean leavesAny(int mode) {
        Machine.enter();
        boolean isHeld = mode == WRITE ? isWritten : reads > 0;
        if (isHeld) {
            giveBack(mode);
        }
        Machine.exit();
        return isHeld;
    }

    public long tryOptimisticRead() {
        Machine.use(VERSIONS);
        return takeAtOnce(OPTIMISTIC);
    }

    public long tryConvertToOptimisticRead(long stamp) {
        Machine.use(VERSIONS);
        return convert(stamp, OPTIMISTIC);
    }

    public boolean validate(long stamp) {
        Machine.use(VERSIONS);
        Machine.enter();
        boolean isCurrent = stamp >> 2 == version && isWritten == isWriteLockStamp(stamp);
        Machine.exit();
        return isCurrent;
    }

    public void unlock(long stamp) {
        leave(stamp, isLockStamp(stamp));
    }

    public static boolean isLockStamp(long stamp) {
        return (stamp & MODES - 1) != OPTIMISTIC;
    }

    public static boolean isOptimisticReadStamp(long stamp) {
        return stamp != 0 && !isLockStamp(stamp);
    }

    public boolean isWriteLocked() {
        Machine.enter();
        boolean current = isWritten;
        Machine.exit();
        return current;
    }

    public boolean isReadLocked() {
        return getReadLockCount() > 0;
    }

    public int getReadLockCount() {
        Machine.enter();
        int count = reads;
        Machine.exit();
        return count;
    }

    @Override
    public String toString() {
        Machine.enter();
        boolean hasWriter = isWritten;
        int count = reads;
        Machine.exit();
        String state = hasWriter ? "[Write-locked]" : count > 0 ? "[Read-locks:" + count + "]" : "[Unlocked]";
        return super.toString() + state;
    }

    public long readLock() {
        return take(READ);
    }

    public long readLockInterruptibly() throws InterruptedException {
        return takeInTime(READ, Waits.FOREVER);
    }

    public long tryReadLock() {
        return takeAtOnce(READ);
    }

    public long tryReadLock(long timeout, TimeUnit unit) throws InterruptedException {
        return takeInTime(READ, Waits.nanos(timeout, unit));
    }

    public long tryConvertToReadLock(long stamp) {
        return convert(stamp, READ);
    }

    public void unlockRead(long stamp) {
        leave(stamp, isReadLockStamp(stamp));
    }

    public boolean tryUnlockRead() {
        return leavesAny(READ);
    }

    public static boolean isReadLockStamp(long stamp) {
        return (stamp & MODES - 1) == READ;
    }

    public Lock asReadLock() {
        return new View(READ);
    }

    public long writeLock() {
        return take(WRITE);
    }

    public long writeLockInterruptibly() throws InterruptedException {
        return takeInTime(WRITE, Waits.FOREVER);
    }

    public long tryWriteLock() {
        return takeAtOnce(WRITE);
    }

    public long tryWriteLock(long timeout, TimeUnit unit) throws InterruptedException {
        return takeInTime(WRITE, Waits.nanos(timeout, unit));
    }

    public long tryConvertToWriteLock(long stamp) {
        return convert(stamp, WRITE);
    }

    public void unlockWrite(long stamp) {
        leave(stamp, isWriteLockStamp(stamp));
    }

    public boolean tryUnlockWrite() {
        return leavesAny(WRITE);
    }

    public static boolean isWriteLockStamp(long stamp) {
        return (stamp & MODES - 1) == WRITE;
    }

    public Lock asWriteLock() {
        return new View(WRITE);
    }

    public ReadWriteLock asReadWriteLock() {
        return new Views(new View(READ), new View(WRITE));
    }

    private record Views(Lock readLock, Lock writeLock) implements ReadWriteLock { }

    private final class View implements Lock {
        private final int mode;

        View(int mode) {
            this.mode = mode;
        }

        @Override
        public void lock() {
            take(mode);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            takeInTime(mode, Waits.FOREVER);
        }

        @Override
        public boolean tryLock() {
            return takeAtOnce(mode) != 0;
        }

        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return takeInTime(mode, Waits.nanos(timeout, unit)) != 0;
        }

        @Override
        public void unlock() {
            if (!leavesAny(mode)) {
                throw new IllegalMonitorStateException();
            }
        }

        @Override
        public Condition newCondition() {
            throw new UnsupportedOperationException();
        }
    }
}
