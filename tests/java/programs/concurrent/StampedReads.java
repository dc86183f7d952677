// expect: verified
import java.util.concurrent.locks.StampedLock;

public class StampedReads {
    static volatile int left;
    static volatile int right;

    public static void main(String[] args) {
        StampedLock lock = new StampedLock();
        new Thread(() -> {
            long stamp = lock.readLock();
            long upgraded = lock.tryConvertToWriteLock(stamp);
            if (upgraded == 0) {
                lock.unlockRead(stamp);
                upgraded = lock.writeLock();
            }
            left++;
            right++;
            lock.unlock(upgraded);
        }).start();
        long stamp = lock.tryOptimisticRead();
        int difference = left - right;
        if (!lock.validate(stamp)) {
            stamp = lock.readLock();
            difference = left - right;
            lock.unlockRead(stamp);
        }
        assert difference == 0;
    }
}
