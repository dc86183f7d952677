package java.util.concurrent;

import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Plumbing;

public final class Executors {
    private static final long A_MINUTE = 60_000_000_000L;

    @Anonymous
    @Named("java.util.concurrent.Executors$RunnableAdapter")
    private static final class Adapter<T> implements Callable<T> {
        private final Runnable task;
        private final T result;

        Adapter(Runnable task, T result) {
            this.task = Objects.requireNonNull(task);
            this.result = result;
        }

        @Plumbing
        @Override
        public T call() {
            task.run();
            return result;
        }

        @Override
        public String toString() {
            return super.toString() + "[Wrapped task = " + task + "]";
        }
    }

    private Executors() { }

    private static ExecutorService pool(int core, int most, long keepAlive, BlockingQueue<Runnable> queue,
        ThreadFactory factory) {
        RejectedExecutionHandler handler = new ThreadPoolExecutor.AbortPolicy();
        return new ThreadPoolExecutor(core, most, keepAlive, queue, factory, handler, true);
    }

    public static ExecutorService newFixedThreadPool(int threads) {
        return newFixedThreadPool(threads, new PoolThreads());
    }

    public static ExecutorService newFixedThreadPool(int threads, ThreadFactory factory) {
        return pool(threads, threads, 0, new LinkedBlockingQueue<>(), factory);
    }

    public static ExecutorService newSingleThreadExecutor() {
        return newSingleThreadExecutor(new PoolThreads());
    }

    public static ExecutorService newSingleThreadExecutor(ThreadFactory factory) {
        return new DelegatedExecutor(newFixedThreadPool(1, factory));
    }

    public static ExecutorService newCachedThreadPool() {
        return newCachedThreadPool(new PoolThreads());
    }

    public static ExecutorService newCachedThreadPool(ThreadFactory factory) {
        return pool(0, Integer.MAX_VALUE, A_MINUTE, new SynchronousQueue<>(), factory);
    }

    public static ScheduledExecutorService newScheduledThreadPool(int threads) {
        return newScheduledThreadPool(threads, new PoolThreads());
    }

    public static ScheduledExecutorService newScheduledThreadPool(int threads, ThreadFactory factory) {
        return new ScheduledThreadPoolExecutor(threads, factory);
    }

    public static ScheduledExecutorService newSingleThreadScheduledExecutor() {
        return newSingleThreadScheduledExecutor(new PoolThreads());
    }

    public static ScheduledExecutorService newSingleThreadScheduledExecutor(ThreadFactory factory) {
        return new DelegatedExecutor.Scheduled(newScheduledThreadPool(1, factory));
    }

    public static ExecutorService newThreadPerTaskExecutor(ThreadFactory factory) {
        return new ThreadPerTaskExecutor(factory);
    }

    public static ExecutorService newVirtualThreadPerTaskExecutor() {
        return new ThreadPerTaskExecutor(ThreadPerTaskExecutor::virtualThread);
    }

    public static ExecutorService newWorkStealingPool() {
        return new ForkJoinPool(Machine.processors());
    }

    public static ExecutorService newWorkStealingPool(int parallelism) {
        return new ForkJoinPool(parallelism);
    }

    public static ExecutorService unconfigurableExecutorService(ExecutorService executor) {
        return new DelegatedExecutor(executor);
    }

    public static ScheduledExecutorService unconfigurableScheduledExecutorService(ScheduledExecutorService executor) {
        return new DelegatedExecutor.Scheduled(executor);
    }

    public static ThreadFactory defaultThreadFactory() {
        return new PoolThreads();
    }

    public static <T> Callable<T> callable(Runnable task, T result) {
        return new Adapter<>(task, result);
    }

    public static Callable<Object> callable(Runnable task) {
        return new Adapter<>(task, null);
    }
}
