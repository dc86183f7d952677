// expect: verified
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

public class PoolAtBarrier {
    public static void main(String[] args) throws Exception {
        int n = args.length > 0 ? Integer.parseInt(args[0]) : 2;
        int[] cells = new int[n];
        CyclicBarrier barrier = new CyclicBarrier(n);
        ExecutorService pool = Executors.newFixedThreadPool(n);
        List<Future<Integer>> results = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            int own = i;
            results.add(pool.submit(() -> {
                cells[own] = own;
                barrier.await();
                return cells[(own + 1) % n];
            }));
        }
        for (int i = 0; i < n; i++) {
            assert results.get(i).get() == (i + 1) % n;
        }
        pool.shutdown();
        assert pool.awaitTermination(1, TimeUnit.MINUTES) && pool.isTerminated();
    }
}
