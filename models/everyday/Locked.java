// expect: verified
// expect: violation data-race -D BUG=true
// P workers share N additions to one counter under a lock.
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

public class Locked {
    static final int N = 40;
    static final boolean BUG = false;
    static final int P = 4;

    private final Lock lock = new ReentrantLock();
    private long count;

    void work(int p) {
        for (int i = 1; i <= N / P; i++) {
            if (BUG && p == P && i == N / P) {
                count += p;
                continue;
            }
            lock.lock();
            try {
                count += p;
            } finally {
                lock.unlock();
            }
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Locked shared = new Locked();
        Thread[] workers = new Thread[P];
        for (int k = 0; k < P; k++) {
            int p = k + 1;
            workers[k] = new Thread(() -> shared.work(p));
            workers[k].start();
        }
        for (Thread worker : workers) {
            worker.join();
        }
        assert shared.count == (long) N / P * P * (P + 1) / 2;
    }
}
