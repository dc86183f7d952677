// expect: verified
// expect: verified -D N=100
// N threads each replace one cell by the mean of its neighbours, twice. A barrier parts the reads from the writes.
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;

public class CyclicBarrierStencil {
    static final int N = 4;

    public static void main(String[] args) throws InterruptedException {
        int[] cells = new int[N + 2];
        cells[N + 1] = 64;
        CyclicBarrier barrier = new CyclicBarrier(N);
        Thread[] workers = new Thread[N];
        for (int k = 0; k < N; k++) {
            int i = k + 1;
            workers[k] = new Thread(() -> {
                for (int step = 0; step < 2; step++) {
                    int mean = (cells[i - 1] + cells[i + 1]) / 2;
                    await(barrier);
                    cells[i] = mean;
                    await(barrier);
                }
            });
            workers[k].start();
        }
        for (Thread worker : workers) {
            worker.join();
        }
        assert cells[N] == 32;
    }

    static void await(CyclicBarrier barrier) {
        try {
            barrier.await();
        } catch (InterruptedException | BrokenBarrierException e) {
            throw new IllegalStateException(e);
        }
    }
}
