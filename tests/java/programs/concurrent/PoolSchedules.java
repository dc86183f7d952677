// expect: verified
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

public class PoolSchedules {
    static int runs;

    public static void main(String[] args) throws Exception {
        ScheduledExecutorService pool = Executors.newScheduledThreadPool(1);
        CountDownLatch twice = new CountDownLatch(1);
        ScheduledFuture<?> ticks = pool.scheduleAtFixedRate(() -> {
            if (runs < 2 && ++runs == 2) {
                twice.countDown();
            }
        }, 0, 1, TimeUnit.MILLISECONDS);
        twice.await();
        ScheduledFuture<Integer> late = pool.schedule(() -> runs, 5, TimeUnit.MILLISECONDS);
        pool.shutdown();
        assert late.get() == 2 && pool.awaitTermination(1, TimeUnit.MINUTES) && ticks.isCancelled();
    }
}
