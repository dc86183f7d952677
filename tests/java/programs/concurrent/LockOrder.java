// expect: deadlock
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

public class LockOrder {
    static void both(Lock outer, Lock inner) {
        outer.lock();
        inner.lock();
        inner.unlock();
        outer.unlock();
    }

    public static void main(String[] args) {
        Lock left = new ReentrantLock();
        Lock right = new ReentrantLock(true);
        new Thread(() -> both(left, right)).start();
        both(right, left);
    }
}
