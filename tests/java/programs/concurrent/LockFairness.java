// expect: verified
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** A fair lock and its condition serve threads in the order in which they came, and a waiter can be interrupted. */
public class LockFairness {
    static String order = "";

    public static void main(String[] args) throws Exception {
        ReentrantLock lock = new ReentrantLock(true);
        Condition go = lock.newCondition();
        Thread waiter = new Thread(() -> {
            lock.lock();
            go.awaitUninterruptibly();
            order += "w";
            lock.unlock();
        });
        waiter.start();
        lock.lock();
        while (!lock.hasWaiters(go)) {
            lock.unlock();
            lock.lock();
        }
        Thread quitter = new Thread(() -> {
            try {
                lock.lockInterruptibly();
                assert false;
            } catch (InterruptedException expected) {
                assert !Thread.interrupted();
            }
        });
        Thread locker = new Thread(() -> {
            lock.lock();
            order += "l";
            lock.unlock();
        });
        quitter.start();
        locker.start();
        while (!lock.hasQueuedThread(locker)) {
            Thread.yield();
        }
        go.signal();
        quitter.interrupt();
        quitter.join();
        lock.unlock();
        lock.lock();
        assert order.equals("lw");
    }
}
