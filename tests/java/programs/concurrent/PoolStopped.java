// expect: verified
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

public class PoolStopped {
    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        CountDownLatch never = new CountDownLatch(1);
        Callable<Boolean> stuck = () -> {
            never.await();
            return false;
        };
        Future<Boolean> cancelled = pool.submit(stuck);
        Future<Boolean> next = pool.submit(Thread::interrupted);
        assert cancelled.cancel(true) && cancelled.isCancelled() && !next.get();
        assert pool.invokeAny(List.<Callable<Integer>>of(() -> 1 / args.length, () -> 2)) == 2;
        Future<Boolean> first = pool.submit(stuck);
        Future<Boolean> second = pool.submit(stuck);
        List<Runnable> left = pool.shutdownNow();
        assert pool.awaitTermination(1, TimeUnit.MINUTES);
        assert left.contains((Object) second) && !second.isDone() && first.isDone() == (left.size() == 1);
    }
}
