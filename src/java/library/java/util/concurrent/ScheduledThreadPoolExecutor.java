package java.util.concurrent;

import java.util.List;
import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Plumbing;
import x10mc.Waits;

/** A delay orders nothing, as a sleep does not. A daemon of its own puts each delayed task in the queue at any time. */
public class ScheduledThreadPoolExecutor extends ThreadPoolExecutor implements ScheduledExecutorService {
    private static final long KEEP_ALIVE = 10_000_000;
    private static final long NANOS_OF_A_MILLI = 1_000_000;

    /** Those whose delay is not over, latest first. */
    private Job<?> latestDelayed;
    private boolean keepsDelayedJobs = true;

    private final class Job<V> extends FutureTask<V> implements RunnableScheduledFuture<V> {
        final long period;
        /** Its runner reads it without a step. */
        long delay;
        boolean isDelayed;
        Job<?> earlier;

        Job(Callable<V> task, long delay, long period) {
            super(task);
            this.delay = delay;
            this.period = period;
        }

        @Override
        public boolean isPeriodic() {
            return period > 0;
        }

        @Override
        public long getDelay(TimeUnit unit) {
            Machine.standIn("the delay of a scheduled task does not shrink until it is over");
            Machine.enter();
            long left = isDelayed ? delay : 0;
            Machine.exit();
            return unit.convert(left, TimeUnit.NANOSECONDS);
        }

        @Override
        public int compareTo(Delayed other) {
            return Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
        }

        @Plumbing
        @Override
        public void run() {
            Machine.passTime(delay / NANOS_OF_A_MILLI);
            if (!isPeriodic()) {
                super.run();
            } else if (isShutdown() || runAndReset() && !accepts(this, period)) {
                withdraw();
            }
        }

        @Override
        protected void done() {
            if (isPeriodic() || delay > 0) {
                release(this, false);
            }
        }
    }

    @Anonymous
    private final class Timer implements Runnable {
        private final Job<?> job;

        Timer(Job<?> job) {
            this.job = job;
        }

        @Named("lets a delay pass")
        @Override
        public void run() {
            if (!job.isPeriodic()) {
                release(job, true);
                return;
            }
            // New daemons for each period could pile up before they end.
            while (true) {
                Machine.enter();
                Machine.when(job.isDelayed);
                endDelay(job, true);
            }
        }
    }

    public ScheduledThreadPoolExecutor(int core) {
        this(core, new PoolThreads(), new AbortPolicy());
    }

    public ScheduledThreadPoolExecutor(int core, ThreadFactory factory) {
        this(core, factory, new AbortPolicy());
    }

    public ScheduledThreadPoolExecutor(int core, RejectedExecutionHandler handler) {
        this(core, new PoolThreads(), handler);
    }

    public ScheduledThreadPoolExecutor(int core, ThreadFactory factory, RejectedExecutionHandler handler) {
        super(core, Integer.MAX_VALUE, KEEP_ALIVE, new LinkedBlockingQueue<>(), factory, handler, true);
        Machine.use(SUBCLASSES);
    }

    /** Returns false if the pool has been shut down. */
    private boolean accepts(Job<?> job, long delay) {
        Machine.enter();
        if (!promises()) {
            Machine.exit();
            return false;
        }
        if (delay == 0) {
            deliver(job);
            return true;
        }
        if (job.delay != delay) {
            job.delay = delay;
        }
        job.isDelayed = true;
        job.earlier = latestDelayed;
        latestDelayed = job;
        Machine.exit();
        return true;
    }

    /** Ends the delay, unless somebody else has, and gives whether it did. */
    private boolean release(Job<?> job, boolean runs) {
        Machine.enter();
        if (!job.isDelayed) {
            Machine.exit();
            return false;
        }
        endDelay(job, runs);
        return true;
    }

    /** Ends the step. */
    private void endDelay(Job<?> job, boolean runs) {
        job.isDelayed = false;
        if (latestDelayed == job) {
            latestDelayed = job.earlier;
        }
        for (Job<?> later = latestDelayed; later != null; later = later.earlier) {
            if (later.earlier == job) {
                later.earlier = job.earlier;
            }
        }
        job.earlier = null;
        deliver(runs ? job : null);
    }

    private <V> ScheduledFuture<V> plan(Runnable plain, Callable<V> task, long delay, long period, TimeUnit unit) {
        long nanos = Waits.nanos(delay, unit);
        Job<V> job = new Job<>(task, nanos, unit.toNanos(period));
        if ((plain != null ? decorateTask(plain, job) : decorateTask(task, job)) != job) {
            throw Machine.unsupported("a scheduled task that is decorated");
        }
        boolean isAccepted = accepts(job, nanos);
        if (isAccepted && (nanos > 0 || period > 0)) {
            Thread.startForTheMachine(new Timer(job), "timer-");
        }
        Machine.enter();
        if (isAccepted) {
            ensureWorker();
        } else {
            reject(job);
        }
        return job;
    }

    protected <V> RunnableScheduledFuture<V> decorateTask(Runnable task, RunnableScheduledFuture<V> job) {
        return job;
    }

    protected <V> RunnableScheduledFuture<V> decorateTask(Callable<V> task, RunnableScheduledFuture<V> job) {
        return job;
    }

    private ScheduledFuture<?> repeat(Runnable task, long delay, long period, TimeUnit unit) {
        Callable<Object> callable = Executors.callable(task);
        Objects.requireNonNull(unit);
        if (period <= 0) {
            throw new IllegalArgumentException();
        }
        return plan(task, callable, delay, period, unit);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
        return plan(task, Executors.callable(task), delay, 0, unit);
    }

    @Override
    public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
        return plan(null, task, delay, 0, unit);
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, long delay, long period, TimeUnit unit) {
        return repeat(task, delay, period, unit);
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, long delay, long period, TimeUnit unit) {
        return repeat(task, delay, period, unit);
    }

    @Override
    public void execute(Runnable task) {
        schedule(task, 0, TimeUnit.NANOSECONDS);
    }

    @Override
    public Future<?> submit(Runnable task) {
        return schedule(task, 0, TimeUnit.NANOSECONDS);
    }

    @Override
    public <T> Future<T> submit(Runnable task, T result) {
        return schedule(Executors.callable(task, result), 0, TimeUnit.NANOSECONDS);
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
        return schedule(task, 0, TimeUnit.NANOSECONDS);
    }

    /** A cancelled task always leaves at once, unless its delay is over. */
    public void setRemoveOnCancelPolicy(boolean removes) { }

    public void setExecuteExistingDelayedTasksAfterShutdownPolicy(boolean keeps) {
        Machine.enter();
        keepsDelayedJobs = keeps;
        Machine.exit();
        if (isShutdown()) {
            shutdown();
        }
    }

    private Job<?> latestToDrop(boolean isAny) {
        Machine.enter();
        Job<?> job = latestDelayed;
        while (job != null && !isAny && keepsDelayedJobs && job.period == 0) {
            job = job.earlier;
        }
        Machine.exit();
        return job;
    }

    @Override
    public void shutdown() {
        super.shutdown();
        for (Job<?> job = latestToDrop(false); job != null; job = latestToDrop(false)) {
            if (release(job, false)) {
                job.withdraw();
            }
        }
    }

    @Override
    public List<Runnable> shutdownNow() {
        List<Runnable> left = super.shutdownNow();
        int end = left.size();
        for (Job<?> job = latestToDrop(true); job != null; job = latestToDrop(true)) {
            if (release(job, false)) {
                left.add(end, job);
            }
        }
        super.getQueue().drainTo(left);
        return left;
    }

    @Override
    public BlockingQueue<Runnable> getQueue() {
        throw Machine.unsupported("the queue of a scheduled pool");
    }

    @Override
    public boolean remove(Runnable task) {
        return task instanceof ScheduledThreadPoolExecutor.Job<?> job && release(job, false) || super.remove(task);
    }
}
