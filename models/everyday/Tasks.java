// expect: verified
// expect: violation data-race -D BUG=true
// Dynamic scheduling: P workers take the next of N tasks from a shared counter.
import java.util.concurrent.atomic.AtomicLong;

public class Tasks {
    static final int N = 20;
    static final boolean BUG = false;
    static final int P = 4;

    public static void main(String[] args) throws InterruptedException {
        AtomicLong next = new AtomicLong();
        long[] squares = new long[N];
        Thread[] workers = new Thread[P];
        for (int p = 0; p < P; p++) {
            workers[p] = new Thread(() -> {
                for (long task = next.getAndIncrement(); task < N; task = next.getAndIncrement()) {
                    squares[(int) task] = task * task;
                    if (BUG && task == N - 1) {
                        squares[(int) task - 1] = (task - 1) * (task - 1);
                    }
                }
            });
            workers[p].start();
        }
        for (Thread worker : workers) {
            worker.join();
        }
        for (int i = 0; i < N; i++) {
            assert squares[i] == (long) i * i;
        }
    }
}
