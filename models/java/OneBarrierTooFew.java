// expect: violation data-race
// With one barrier a round, a write meets a neighbour's read of the next round.
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public class OneBarrierTooFew {
    public static void main(String[] args) {
        int[] cells = {1, 0, 0, 1};
        CyclicBarrier barrier = new CyclicBarrier(2);
        ExecutorService pool = Executors.newFixedThreadPool(2);
        for (int k = 1; k <= 2; k++) {
            int i = k;
            pool.submit(() -> {
                for (int round = 0; round < 2; round++) {
                    int next = cells[i - 1] ^ cells[i + 1];
                    barrier.await();
                    cells[i] = next;
                }
                return null;
            });
        }
        pool.shutdown();
    }
}
