package java.util.concurrent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Outcomes;
import x10mc.Waits;

public abstract class AbstractExecutorService implements ExecutorService {
    public AbstractExecutorService() { }

    protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
        return FutureTask.plain(Executors.callable(task, result));
    }

    protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
        return FutureTask.plain(task);
    }

    private <T> Future<T> started(RunnableFuture<T> future) {
        execute(future);
        return future;
    }

    @Override
    public Future<?> submit(Runnable task) {
        return started(newTaskFor(Objects.requireNonNull(task), null));
    }

    @Override
    public <T> Future<T> submit(Runnable task, T result) {
        return started(newTaskFor(Objects.requireNonNull(task), result));
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
        return started(newTaskFor(Objects.requireNonNull(task)));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        List<Future<T>> futures = new ArrayList<>(tasks.size());
        try {
            for (Callable<T> task : tasks) {
                RunnableFuture<T> future = newTaskFor(task);
                futures.add(future);
                execute(future);
            }
            for (Future<T> future : futures) {
                endsInTime(future, Waits.FOREVER);
            }
        } catch (Throwable failure) {
            abandon(futures);
            throw failure;
        }
        return futures;
    }

    /** Every caller of invokeAll gets here as far as the linker can tell, so this must not bring in interrupts. */
    private static <T> void abandon(List<Future<T>> futures) {
        if (Machine.isUsed(Features.INTERRUPTS)) {
            cancel(futures);
            return;
        }
        for (Future<T> future : futures) {
            if (future instanceof FutureTask<T> task ? task.withdraw() : !future.isDone()) {
                throw Machine.unsupported("an invokeAll that fails while one of its tasks runs");
            }
        }
    }

    private static <T> void cancel(List<Future<T>> futures) {
        for (Future<T> future : futures) {
            future.cancel(true);
        }
    }

    private static boolean endsInTime(Future<?> future, long nanos) throws InterruptedException {
        if (future instanceof Gate gate) {
            return Outcomes.opens(gate, 0, nanos);
        }
        try {
            if (nanos == Waits.FOREVER) {
                future.get();
            } else {
                future.get(nanos, TimeUnit.NANOSECONDS);
            }
        } catch (TimeoutException late) {
            return false;
        } catch (CancellationException | ExecutionException ignored) {
            // The caller finds it in the future.
        }
        return true;
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
        throws InterruptedException {
        long nanos = Waits.nanos(timeout, unit);
        List<Future<T>> futures = new ArrayList<>(tasks.size());
        for (Callable<T> task : tasks) {
            futures.add(newTaskFor(task));
        }
        boolean isInTime = nanos > 0;
        try {
            for (int i = 0; isInTime && i < futures.size(); i++) {
                execute((Runnable) futures.get(i));
            }
            for (int i = 0; isInTime && i < futures.size(); i++) {
                isInTime = endsInTime(futures.get(i), nanos);
            }
        } catch (Throwable failure) {
            cancel(futures);
            throw failure;
        }
        if (!isInTime) {
            cancel(futures);
        }
        return futures;
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        return firstToSucceed(tasks, Waits.FOREVER).get();
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
        Future<T> winner = firstToSucceed(tasks, Waits.nanos(timeout, unit));
        if (winner == null) {
            throw new TimeoutException();
        }
        return winner.get();
    }

    /** Gives null after a time-out. Tasks are submitted only while none has succeeded. */
    private <T> Future<T> firstToSucceed(Collection<? extends Callable<T>> tasks, long nanos)
        throws InterruptedException, ExecutionException {
        if (tasks.isEmpty()) {
            throw new IllegalArgumentException();
        }
        List<Callable<T>> all = new ArrayList<>(tasks);
        List<Future<T>> futures = new ArrayList<>();
        CompletionService<T> service = new ExecutorCompletionService<>(this);
        ExecutionException latest = null;
        try {
            for (int ended = 0; ended < all.size(); ended++) {
                Future<T> future = null;
                while (future == null && futures.size() < all.size()) {
                    future = futures.size() > ended ? service.poll() : null;
                    if (future == null) {
                        futures.add(service.submit(all.get(futures.size())));
                    }
                }
                if (future == null) {
                    future = nanos == Waits.FOREVER ? service.take() : service.poll(nanos, TimeUnit.NANOSECONDS);
                }
                try {
                    if (future != null) {
                        future.get();
                    }
                    return future;
                } catch (ExecutionException failure) {
                    latest = failure;
                } catch (RuntimeException failure) {
                    latest = new ExecutionException(failure);
                }
            }
            throw latest;
        } finally {
            cancel(futures);
        }
    }

    /** From JDK 19 on. The interface's own would bring in interrupts. */
    public void close() {
        shutdown();
        boolean wasInterrupted = false;
        while (true) {
            try {
                if (awaitsEnd()) {
                    break;
                }
            } catch (InterruptedException interrupt) {
                if (Machine.isUsed(Features.INTERRUPTS) && !wasInterrupted) {
                    wasInterrupted = true;
                    shutdownNow();
                }
            }
        }
        if (Machine.isUsed(Features.INTERRUPTS) && wasInterrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** The library's pools wait without a time-out, so that a task that never ends is a deadlock. */
    boolean awaitsEnd() throws InterruptedException {
        return awaitTermination(1, TimeUnit.DAYS);
    }
}
