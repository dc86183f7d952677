package java.util.concurrent;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Outcomes;
import x10mc.Waits;

/** Each task gets a daemon of its own. That gives every overlap of tasks, and no shortage of threads. */
public class ForkJoinPool extends AbstractExecutorService implements Gate {
    private static final String COUNTS = "the ends of fork/join pools";
    private static final int MOST_THREADS = 0x7fff;

    public interface ManagedBlocker {
        boolean block() throws InterruptedException;

        boolean isReleasable();
    }

    private static final class Common {
        static final ForkJoinPool POOL = new ForkJoinPool(getCommonPoolParallelism(), true);
    }

    private static final class Pools {
        static final AtomicInteger COUNT = new AtomicInteger();
    }

    private final int parallelism;
    private final boolean isCommon;
    private final int number;
    private final AtomicInteger threads = Machine.isUsed(Features.NAMES) ? new AtomicInteger() : null;
    private boolean isShutdown;
    /** The running tasks, if anybody asks, and one more until the pool is shut down. */
    private int shares = 1;

    public ForkJoinPool() {
        this(Machine.processors());
    }

    public ForkJoinPool(int parallelism) {
        this(parallelism, false);
    }

    private ForkJoinPool(int parallelism, boolean isCommon) {
        if (parallelism <= 0 || parallelism > MOST_THREADS) {
            throw new IllegalArgumentException();
        }
        this.parallelism = parallelism;
        this.isCommon = isCommon;
        number = Machine.isUsed(Features.NAMES) && !isCommon ? Pools.COUNT.incrementAndGet() : 0;
    }

    public static ForkJoinPool commonPool() {
        return Common.POOL;
    }

    public static int getCommonPoolParallelism() {
        return Math.max(1, Machine.processors() - 1);
    }

    public int getParallelism() {
        return parallelism;
    }

    public static void managedBlock(ManagedBlocker blocker) throws InterruptedException {
        boolean isOver = false;
        while (!isOver) {
            isOver = blocker.isReleasable() || blocker.block();
        }
    }

    /** A task that is forked inside the pool is taken even after a shutdown. */
    final <T> ForkJoinTask<T> start(ForkJoinTask<T> task, boolean isForked) {
        Objects.requireNonNull(task);
        Machine.assume("a fork/join pool has a new thread for each task, whatever its parallelism");
        boolean asks = !isForked && !isCommon;
        if (asks || Machine.isUsed(COUNTS)) {
            Machine.enter();
            if (asks && isShutdown) {
                Machine.exit();
                throw new RejectedExecutionException();
            }
            if (Machine.isUsed(COUNTS)) {
                shares++;
            }
            Machine.exit();
        }
        String name = isCommon ? "ForkJoinPool.commonPool-worker-" : "ForkJoinPool-worker-";
        if (Machine.isUsed(Features.NAMES)) {
            name = (isCommon ? name : "ForkJoinPool-" + number + "-worker-") + threads.incrementAndGet();
        }
        new ForkJoinWorkerThread(this, task, name).start();
        return task;
    }

    final void countEnd() {
        if (Machine.isUsed(COUNTS)) {
            Machine.enter();
            shares--;
            Machine.exit();
        }
    }

    public <T> T invoke(ForkJoinTask<T> task) {
        return start(task, false).join();
    }

    public void execute(ForkJoinTask<?> task) {
        start(task, false);
    }

    @Override
    public void execute(Runnable task) {
        ForkJoinTask<?> adapted = task instanceof ForkJoinTask<?> own ? own : ForkJoinTask.unwatched(task);
        start(adapted, false);
    }

    public <T> ForkJoinTask<T> submit(ForkJoinTask<T> task) {
        return start(task, false);
    }

    @Override
    public <T> ForkJoinTask<T> submit(Callable<T> task) {
        return start(ForkJoinTask.adapt(task), false);
    }

    @Override
    public <T> ForkJoinTask<T> submit(Runnable task, T result) {
        return start(ForkJoinTask.adapt(task, result), false);
    }

    @Override
    public ForkJoinTask<?> submit(Runnable task) {
        return task instanceof ForkJoinTask<?> own ? start(own, false) : start(ForkJoinTask.adapt(task), false);
    }

    @Override
    @SuppressWarnings("unchecked")
    protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
        return (RunnableFuture<T>) ForkJoinTask.adapt(task, result);
    }

    @Override
    @SuppressWarnings("unchecked")
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
        return (RunnableFuture<T>) ForkJoinTask.adapt(task);
    }

    @Override
    public void shutdown() {
        if (!isCommon) {
            Machine.enter();
            if (!isShutdown) {
                isShutdown = true;
                shares--;
            }
            Machine.exit();
        }
    }

    @Override
    public List<Runnable> shutdownNow() {
        shutdown();
        if (!isCommon && !isTerminated()) {
            throw Machine.unsupported("shutdownNow of a fork/join pool whose tasks still run");
        }
        return List.of();
    }

    @Override
    public boolean isShutdown() {
        Machine.enter();
        boolean current = isShutdown;
        Machine.exit();
        return current;
    }

    /** The ticket is 0 for termination, and 1 for quiescence. */
    @Override
    public final boolean isOpen(int ticket) {
        return shares <= (ticket == 0 || isShutdown ? 0 : 1);
    }

    private boolean isNow(int ticket) {
        Machine.use(COUNTS);
        Machine.enter();
        boolean isOpen = isOpen(ticket);
        Machine.exit();
        return isOpen;
    }

    @Override
    public boolean isTerminated() {
        return isNow(0);
    }

    public boolean isQuiescent() {
        return isNow(1);
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        Machine.use(COUNTS);
        return Outcomes.opens(this, isCommon ? 1 : 0, Waits.nanos(timeout, unit)) && !isCommon;
    }

    @Override
    final boolean awaitsEnd() throws InterruptedException {
        Machine.use(COUNTS);
        return isCommon || Outcomes.opens(this, 0, Waits.FOREVER);
    }

    public boolean awaitQuiescence(long timeout, TimeUnit unit) {
        Machine.use(COUNTS);
        if (ForkJoinTask.getPool() == this) {
            throw Machine.unsupported("a task that waits until its own pool is idle");
        }
        int outcome = Waits.await(this, 1, false, Waits.nanos(timeout, unit));
        Machine.exit();
        return outcome == Waits.OPEN;
    }
}
