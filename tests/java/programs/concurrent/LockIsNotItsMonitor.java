// expect: data-race
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** It is long enough for the proof from one execution to be tried. */
public class LockIsNotItsMonitor {
    static int count;

    public static void main(String[] args) {
        Lock lock = new ReentrantLock();
        new Thread(() -> {
            for (int i = 0; i < 8; i++) {
                lock.lock();
                count++;
                lock.unlock();
            }
        }).start();
        for (int i = 0; i < 8; i++) {
            synchronized (lock) {
                count++;
            }
        }
    }
}
