// expect: verified
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

public class PoolBatches {
    static int total;

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newCachedThreadPool();
        for (Future<Integer> part : pool.invokeAll(List.<Callable<Integer>>of(() -> 1, () -> 2))) {
            total += part.get();
        }
        CompletionService<Integer> service = new ExecutorCompletionService<>(pool);
        service.submit(() -> total + 1);
        assert service.take().get() == 4;
        pool.shutdown();
    }
}
