// expect: verified
import java.util.concurrent.locks.ReentrantReadWriteLock;

public class ReadersAndWriter {
    static int shared;

    public static void main(String[] args) throws Exception {
        ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
        Runnable reader = () -> {
            lock.readLock().lock();
            int seen = shared;
            lock.readLock().lock();
            assert shared == seen && lock.getReadHoldCount() == 2;
            lock.readLock().unlock();
            lock.readLock().unlock();
        };
        new Thread(reader).start();
        new Thread(reader).start();
        lock.writeLock().lock();
        shared++;
        lock.readLock().lock();
        lock.writeLock().unlock();
        assert shared == 1 && !lock.writeLock().tryLock();
        lock.readLock().unlock();
    }
}
