// expect: verified
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.TimeUnit;

public class ForkedSum {
    @SuppressWarnings("serial")
    static final class Sum extends RecursiveTask<Integer> {
        final int from;
        final int to;

        Sum(int from, int to) {
            this.from = from;
            this.to = to;
        }

        @Override
        protected Integer compute() {
            if (to - from == 1) {
                return from;
            }
            Sum left = new Sum(from, (from + to) / 2);
            left.fork();
            return new Sum((from + to) / 2, to).compute() + left.join();
        }
    }

    public static void main(String[] args) throws Exception {
        int n = args.length > 0 ? Integer.parseInt(args[0]) : 3;
        ForkJoinPool pool = new ForkJoinPool(2);
        assert pool.invoke(new Sum(0, n)) == n * (n - 1) / 2;
        try {
            ForkJoinTask.adapt(() -> 1 / (n - n * 1)).fork().join();
            assert false;
        } catch (ArithmeticException expected) {
            pool.shutdown();
        }
        assert pool.awaitTermination(1, TimeUnit.MINUTES);
    }
}
