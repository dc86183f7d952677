// expect: verified
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

public class LockedBuffer {
    static final ReentrantLock LOCK = new ReentrantLock();
    static final Condition CHANGED = LOCK.newCondition();
    static int slot;

    static void move(int from, int to) {
        LOCK.lock();
        LOCK.lock();
        try {
            while (slot != from) {
                CHANGED.awaitUninterruptibly();
            }
            assert LOCK.getHoldCount() == 2;
            slot = to;
            CHANGED.signalAll();
        } finally {
            LOCK.unlock();
            LOCK.unlock();
        }
    }

    public static void main(String[] args) throws Exception {
        Thread first = new Thread(() -> move(1, 2));
        Thread second = new Thread(() -> move(2, 3));
        first.start();
        second.start();
        move(0, 1);
        first.join();
        second.join();
        assert slot == 3 && !LOCK.isLocked() && LOCK.tryLock();
        assert !CHANGED.await(1, TimeUnit.MILLISECONDS);
        LOCK.unlock();
        try {
            CHANGED.signal();
            assert false;
        } catch (IllegalMonitorStateException expected) {
            assert !LOCK.isHeldByCurrentThread();
        }
    }
}
