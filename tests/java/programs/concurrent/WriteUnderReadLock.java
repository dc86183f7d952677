// expect: data-race
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

public class WriteUnderReadLock {
    static int shared;

    public static void main(String[] args) {
        Lock lock = new ReentrantReadWriteLock().readLock();
        Runnable work = () -> {
            lock.lock();
            shared++;
            lock.unlock();
        };
        new Thread(work).start();
        work.run();
    }
}
