// expect: verified
// expect: verified -D N=100
// N threads each replace one cell by the mean of its neighbours, twice. A Phaser parts the reads from the writes.
import java.util.concurrent.Phaser;

public class PhaserStencil {
    static final int N = 4;

    public static void main(String[] args) throws InterruptedException {
        int[] cells = new int[N + 2];
        cells[N + 1] = 64;
        Phaser barrier = new Phaser(N);
        Thread[] workers = new Thread[N];
        for (int k = 0; k < N; k++) {
            int i = k + 1;
            workers[k] = new Thread(() -> {
                for (int step = 0; step < 2; step++) {
                    int mean = (cells[i - 1] + cells[i + 1]) / 2;
                    barrier.arriveAndAwaitAdvance();
                    cells[i] = mean;
                    barrier.arriveAndAwaitAdvance();
                }
            });
            workers[k].start();
        }
        for (Thread worker : workers) {
            worker.join();
        }
        assert cells[N] == 32;
    }
}
