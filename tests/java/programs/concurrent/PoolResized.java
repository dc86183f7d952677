// expect: verified
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

public class PoolResized {
    public static void main(String[] args) throws Exception {
        AtomicInteger runs = new AtomicInteger();
        ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 2, 1, TimeUnit.MILLISECONDS, new SynchronousQueue<>(),
            new ThreadPoolExecutor.CallerRunsPolicy());
        CountDownLatch done = new CountDownLatch(3);
        for (int i = 0; i < 3; i++) {
            pool.execute(() -> {
                runs.incrementAndGet();
                done.countDown();
            });
        }
        done.await();
        assert runs.get() == 3 && pool.getPoolSize() <= 2;
        // Without this, the core thread would wait for ever.
        pool.allowCoreThreadTimeOut(true);
    }
}
