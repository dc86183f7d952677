// expect: violation deadlock
// The sum is printed, but the pool's idle threads keep the program from ending.
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

public class PoolNeverShutDown {
    public static void main(String[] args) throws InterruptedException, ExecutionException {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        Future<Integer> low = pool.submit(() -> sum(0, 50));
        Future<Integer> high = pool.submit(() -> sum(50, 100));
        System.out.println(low.get() + high.get());
    }

    static int sum(int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += i;
        }
        return sum;
    }
}
