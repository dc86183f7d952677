package java.util.concurrent;

import java.io.Serializable;
import java.util.Collection;
import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Outcomes;
import x10mc.Plumbing;
import x10mc.Waits;

public abstract class ForkJoinTask<V> implements Future<V>, Gate, Serializable {
    private static final int NEW = 0;
    private static final int DONE = 1;
    private static final int FAILED = 2;
    private static final int CANCELLED = 3;

    private int state;
    private Throwable failure;

    @Anonymous
    private static class Adapted<T> extends ForkJoinTask<T> implements RunnableFuture<T> {
        private final Callable<? extends T> callable;
        private T result;

        Adapted(Callable<? extends T> callable) {
            this.callable = Objects.requireNonNull(callable);
        }

        @Override
        public T getRawResult() {
            return result;
        }

        @Override
        protected void setRawResult(T value) {
            result = value;
        }

        @Plumbing
        @Override
        protected boolean exec() {
            try {
                result = callable.call();
            } catch (RuntimeException unchecked) {
                throw unchecked;
            } catch (Exception checked) {
                throw new RuntimeException(checked);
            }
            return true;
        }

        @Plumbing
        @Override
        public void run() {
            invoke();
        }
    }

    /** Nobody can ask for its exception, which the thread dies of. */
    @Anonymous
    private static final class Unwatched extends Adapted<Object> {
        private final Runnable task;

        Unwatched(Runnable task) {
            super(Executors.callable(task));
            this.task = task;
        }

        @Plumbing
        @Override
        void runIfNew() {
            task.run();
        }
    }

    public ForkJoinTask() { }

    public static ForkJoinTask<?> adapt(Runnable task) {
        return adapt(task, null);
    }

    public static <T> ForkJoinTask<T> adapt(Runnable task, T result) {
        return new Adapted<>(Executors.callable(task, result));
    }

    public static <T> ForkJoinTask<T> adapt(Callable<? extends T> task) {
        return new Adapted<>(task);
    }

    static ForkJoinTask<?> unwatched(Runnable task) {
        return new Unwatched(task);
    }

    public abstract V getRawResult();

    protected abstract void setRawResult(V value);

    protected abstract boolean exec();

    @Override
    public final boolean isOpen(int ticket) {
        return state != NEW;
    }

    @Named("looks at a task")
    private int readState() {
        Machine.enter();
        int current = state;
        Machine.exit();
        return current;
    }

    /** Gives the state that it found. */
    @Named("completes a task")
    private int settle(int end, Throwable cause) {
        Machine.enter();
        int old = state;
        if (old == NEW) {
            state = end;
            failure = cause;
        }
        Machine.exit();
        if (old == NEW && cause != null) {
            Machine.keeps(cause);
        }
        return old;
    }

    final boolean failsFirst(Throwable cause) {
        return settle(FAILED, cause) == NEW;
    }

    void fail(Throwable cause) {
        failsFirst(cause);
    }

    @Plumbing
    void runIfNew() {
        if (readState() != NEW) {
            return;
        }
        boolean isComplete;
        try {
            isComplete = exec();
        } catch (Throwable thrown) {
            fail(thrown);
            return;
        }
        if (isComplete) {
            settle(DONE, null);
        }
    }

    public final ForkJoinTask<V> fork() {
        ForkJoinPool own = getPool();
        return (own != null ? own : ForkJoinPool.commonPool()).start(this, true);
    }

    /** Ends the step. Gives null unless the task has failed or been cancelled. */
    private Throwable problem() {
        int end = state;
        Throwable cause = failure;
        Machine.exit();
        if (end == FAILED) {
            Machine.asks(cause);
        }
        return end == CANCELLED ? new CancellationException() : cause;
    }

    private Throwable awaitProblem() {
        Waits.await(this, 0, false, Waits.FOREVER);
        return problem();
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> void raise(Throwable problem) throws T {
        if (problem != null) {
            throw (T) problem;
        }
    }

    public final V join() {
        raise(awaitProblem());
        return getRawResult();
    }

    public final V invoke() {
        runIfNew();
        return join();
    }

    public final void quietlyJoin() {
        Waits.await(this, 0, false, Waits.FOREVER);
        Machine.exit();
    }

    public final void quietlyInvoke() {
        runIfNew();
        quietlyJoin();
    }

    public static void invokeAll(ForkJoinTask<?> first, ForkJoinTask<?> second) {
        Objects.requireNonNull(first);
        second.fork();
        first.runIfNew();
        Throwable problem = first.awaitProblem();
        if (problem != null) {
            second.settle(CANCELLED, null);
        }
        raise(problem != null ? problem : second.awaitProblem());
    }

    public static void invokeAll(ForkJoinTask<?>... tasks) {
        for (int i = tasks.length - 1; i > 0; i--) {
            tasks[i].fork();
        }
        Throwable problem = null;
        for (int i = 0; i < tasks.length; i++) {
            if (i == 0) {
                tasks[i].runIfNew();
            }
            if (problem == null) {
                problem = tasks[i].awaitProblem();
            } else {
                tasks[i].settle(CANCELLED, null);
            }
        }
        raise(problem);
    }

    public static <T extends ForkJoinTask<?>> Collection<T> invokeAll(Collection<T> tasks) {
        invokeAll(tasks.toArray(new ForkJoinTask<?>[0]));
        return tasks;
    }

    @Override
    public final V get() throws InterruptedException, ExecutionException {
        Outcomes.isOpen(Waits.await(this, 0, true, Waits.FOREVER));
        return report();
    }

    @Override
    public final V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (!Outcomes.isOpen(Waits.await(this, 0, true, Waits.nanos(timeout, unit)))) {
            throw new TimeoutException();
        }
        return report();
    }

    /** Ends the step. */
    private V report() throws ExecutionException {
        boolean hasFailed = state == FAILED;
        boolean isFlagged = Machine.isUsed(Features.INTERRUPTS) && Machine.currentThread().isFlagged;
        Throwable problem = problem();
        if (isFlagged) {
            Machine.assume("get() of a finished fork/join task ignores an interrupt, unlike that of JDK 17");
        }
        if (hasFailed) {
            throw new ExecutionException(problem);
        }
        raise(problem);
        return getRawResult();
    }

    @Override
    public boolean cancel(boolean interrupts) {
        int old = settle(CANCELLED, null);
        return old == NEW || old == CANCELLED;
    }

    public void complete(V value) {
        try {
            setRawResult(value);
        } catch (Throwable thrown) {
            fail(thrown);
            return;
        }
        settle(DONE, null);
    }

    public final void quietlyComplete() {
        settle(DONE, null);
    }

    public void completeExceptionally(Throwable cause) {
        boolean isUnchecked = cause instanceof RuntimeException || cause instanceof Error;
        fail(isUnchecked ? cause : new RuntimeException(cause));
    }

    public void reinitialize() {
        Machine.enter();
        state = NEW;
        failure = null;
        Machine.exit();
    }

    @Override
    public final boolean isDone() {
        return readState() != NEW;
    }

    @Override
    public final boolean isCancelled() {
        return readState() == CANCELLED;
    }

    public final boolean isCompletedNormally() {
        return readState() == DONE;
    }

    public final boolean isCompletedAbnormally() {
        return readState() > DONE;
    }

    public final Throwable getException() {
        Machine.enter();
        return problem();
    }

    public static ForkJoinPool getPool() {
        return Thread.currentThread() instanceof ForkJoinWorkerThread worker ? worker.getPool() : null;
    }

    public static boolean inForkJoinPool() {
        return getPool() != null;
    }

    /** Another thread has always taken it. */
    public boolean tryUnfork() {
        return false;
    }

    public static int getQueuedTaskCount() {
        return 0;
    }

    public static int getSurplusQueuedTaskCount() {
        return 0;
    }
}
