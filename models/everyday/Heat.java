// expect: verified -D N=16
// expect: violation data-race -D BUG=true -D N=16
// A block-partitioned 2-D heat stencil: P workers, an N x N grid, T sweeps.
import java.util.Arrays;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;

public class Heat {
    static final int N = 256;
    static final boolean BUG = false;
    static final int P = 4;
    static final int T = 20;

    public static void main(String[] args) throws InterruptedException {
        double[] a = new double[N * N];
        Arrays.fill(a, 0, N, 100.0);
        double[] b = a.clone();
        CyclicBarrier barrier = new CyclicBarrier(P);
        Thread[] workers = new Thread[P];
        for (int p = 0; p < P; p++) {
            int first = 1 + p * (N - 2) / P;
            int last = (p + 1) * (N - 2) / P;
            workers[p] = new Thread(() -> sweep(a, b, first, last, barrier));
            workers[p].start();
        }
        for (Thread worker : workers) {
            worker.join();
        }
        assert a[N + N / 2] > 0.0;
    }

    static void sweep(double[] from, double[] to, int first, int last, CyclicBarrier barrier) {
        for (int t = 0; t < T; t++) {
            for (int i = first; i <= last; i++) {
                for (int j = 1; j <= N - 2; j++) {
                    to[i * N + j] = 0.25 * (from[(i - 1) * N + j] + from[(i + 1) * N + j]
                            + from[i * N + j - 1] + from[i * N + j + 1]);
                }
            }
            if (!BUG) {
                await(barrier);
            }
            double[] swap = from;
            from = to;
            to = swap;
        }
    }

    static void await(CyclicBarrier barrier) {
        try {
            barrier.await();
        } catch (InterruptedException | BrokenBarrierException e) {
            throw new IllegalStateException(e);
        }
    }
}
