package java.util.concurrent;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import x10mc.Named;

/** Hides what else an executor can do. */
@Named("java.util.concurrent.Executors$DelegatedExecutorService")
class DelegatedExecutor extends AbstractExecutorService {
    private final ExecutorService inner;

    DelegatedExecutor(ExecutorService inner) {
        this.inner = Objects.requireNonNull(inner);
    }

    @Override
    final boolean awaitsEnd() throws InterruptedException {
        return inner instanceof AbstractExecutorService known ? known.awaitsEnd() : super.awaitsEnd();
    }

    @Override
    public void execute(Runnable task) {
        inner.execute(task);
    }

    @Override
    public Future<?> submit(Runnable task) {
        return inner.submit(task);
    }

    @Override
    public <T> Future<T> submit(Runnable task, T result) {
        return inner.submit(task, result);
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
        return inner.submit(task);
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        return inner.invokeAll(tasks);
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
        throws InterruptedException {
        return inner.invokeAll(tasks, timeout, unit);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        return inner.invokeAny(tasks);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
        return inner.invokeAny(tasks, timeout, unit);
    }

    @Override
    public void shutdown() {
        inner.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        return inner.shutdownNow();
    }

    @Override
    public boolean isShutdown() {
        return inner.isShutdown();
    }

    @Override
    public boolean isTerminated() {
        return inner.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return inner.awaitTermination(timeout, unit);
    }

    @Named("java.util.concurrent.Executors$DelegatedScheduledExecutorService")
    static final class Scheduled extends DelegatedExecutor implements ScheduledExecutorService {
        private final ScheduledExecutorService scheduler;

        Scheduled(ScheduledExecutorService scheduler) {
            super(scheduler);
            this.scheduler = scheduler;
        }

        @Override
        public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
            return scheduler.schedule(task, delay, unit);
        }

        @Override
        public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
            return scheduler.schedule(task, delay, unit);
        }

        @Override
        public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, long delay, long period, TimeUnit unit) {
            return scheduler.scheduleAtFixedRate(task, delay, period, unit);
        }

        @Override
        public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, long delay, long period, TimeUnit unit) {
            return scheduler.scheduleWithFixedDelay(task, delay, period, unit);
        }
    }
}
