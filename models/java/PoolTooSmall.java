// expect: violation deadlock
// expect: verified -D THREADS=3
// Three parties share two threads, so the third never starts.
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public class PoolTooSmall {
    static final int PARTIES = 3;
    static final int THREADS = 2;

    public static void main(String[] args) {
        CyclicBarrier barrier = new CyclicBarrier(PARTIES);
        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        for (int i = 0; i < PARTIES; i++) {
            pool.submit(() -> barrier.await());
        }
        pool.shutdown();
    }
}
