// expect: verified
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

public class PoolHooks {
    static final class Watched extends ThreadPoolExecutor {
        int before;
        int after;
        boolean hasEnded;

        Watched() {
            super(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1));
        }

        @Override
        protected void beforeExecute(Thread thread, Runnable task) {
            before++;
        }

        @Override
        protected void afterExecute(Runnable task, Throwable failure) {
            after++;
        }

        @Override
        protected void terminated() {
            hasEnded = true;
        }
    }

    public static void main(String[] args) throws Exception {
        Watched pool = new Watched();
        Semaphore gate = new Semaphore(0);
        pool.execute(gate::acquireUninterruptibly);
        Future<Object> failing = pool.submit(() -> {
            throw new IllegalStateException("expected");
        });
        try {
            pool.execute(() -> { });
            assert false;
        } catch (RejectedExecutionException expected) {
            assert pool.getQueue().size() == 1;
        }
        Thread[] runner = new Thread[1];
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        pool.execute(() -> runner[0] = Thread.currentThread());
        assert runner[0] == Thread.currentThread();
        pool.shutdown();
        assert pool.isTerminating();
        gate.release();
        try {
            failing.get();
            assert false;
        } catch (ExecutionException expected) {
            assert expected.getCause() instanceof IllegalStateException;
        }
        assert pool.awaitTermination(1, TimeUnit.MINUTES);
        assert pool.before == 2 && pool.after == 2 && pool.hasEnded && pool.getCompletedTaskCount() == 2;
    }
}
