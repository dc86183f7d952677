package java.util.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Outcomes;
import x10mc.Plumbing;
import x10mc.Waits;

/** Handing in a task is one step, and so is taking one. The pool knows its workers only if it may be stopped. */
public class ThreadPoolExecutor extends AbstractExecutorService implements Gate {
    static final String SUBCLASSES = "subclasses of pools";
    private static final String STOPS = "pools that are stopped";
    private static final String TUNING = "pools that are resized";
    private static final String DELAYS = "pools whose tasks come later";
    private static final String STATISTICS = "the statistics of pools";

    private final BlockingQueue<Runnable> workQueue;
    private final Stock<Runnable> stock;
    private final boolean isDirect;

    private int corePoolSize;
    private int maximumPoolSize;
    private long keepAlive;
    private boolean coreMayTimeOut;
    private ThreadFactory threadFactory;
    private RejectedExecutionHandler handler;

    private int workers;
    /** For hints. It misses what the program does to the queue itself. */
    private int queued;
    /** Tasks that have been accepted, and come to the queue later. */
    private int promised;
    private boolean isShutdown;
    private boolean isStopped;
    /** Workers leave once the queue is empty. */
    private boolean isClosed;
    /** What termination waits for: the workers, the pool's own share, and the hook. */
    private int shares;
    private boolean hasOwnShare = true;
    private Worker latestWorker;

    private int largest;
    private int active;
    private long completed;

    @Anonymous
    private static final class Worker implements Runnable {
        final ThreadPoolExecutor pool;
        Runnable firstTask;
        Worker earlier;
        Thread thread;
        boolean isGone;

        Worker(ThreadPoolExecutor pool, Runnable firstTask) {
            this.pool = pool;
            this.firstTask = firstTask;
        }

        @Plumbing
        @Override
        public void run() {
            pool.work(this);
        }
    }

    /** For a worker whose time-out may change, which also wakes it. The ticket tells its time-out. */
    @Anonymous
    private final class Alarm implements Gate {
        @Override
        public boolean isOpen(int ticket) {
            return stock.calls > 0 || workers > maximumPoolSize || ticketOf(currentPatience()) != ticket;
        }
    }

    public ThreadPoolExecutor(int core, int most, long keepAlive, TimeUnit unit, BlockingQueue<Runnable> queue) {
        this(core, most, keepAlive, unit, queue, new PoolThreads(), new AbortPolicy());
    }

    public ThreadPoolExecutor(int core, int most, long keepAlive, TimeUnit unit, BlockingQueue<Runnable> queue,
        ThreadFactory factory) {
        this(core, most, keepAlive, unit, queue, factory, new AbortPolicy());
    }

    public ThreadPoolExecutor(int core, int most, long keepAlive, TimeUnit unit, BlockingQueue<Runnable> queue,
        RejectedExecutionHandler handler) {
        this(core, most, keepAlive, unit, queue, new PoolThreads(), handler);
    }

    public ThreadPoolExecutor(int core, int most, long keepAlive, TimeUnit unit, BlockingQueue<Runnable> queue,
        ThreadFactory factory, RejectedExecutionHandler handler) {
        this(core, most, keepAlive < 0 ? -1 : unit.toNanos(keepAlive), queue, factory, handler, false);
        Machine.use(SUBCLASSES);
    }

    /** With {@code isOwn}, the queue is of none of the program's classes. */
    @SuppressWarnings("unchecked")
    ThreadPoolExecutor(int core, int most, long keepAlive, BlockingQueue<Runnable> queue, ThreadFactory factory,
        RejectedExecutionHandler handler, boolean isOwn) {
        Machine.use(Stock.POOLS);
        if (core < 0 || most <= 0 || most < core || keepAlive < 0) {
            throw new IllegalArgumentException();
        }
        workQueue = Objects.requireNonNull(queue);
        threadFactory = Objects.requireNonNull(factory);
        this.handler = Objects.requireNonNull(handler);
        if (!(queue instanceof Stock)) {
            throw Machine.unsupported("a pool with this kind of queue");
        }
        Stock<Runnable> tasks = (Stock<Runnable>) queue;
        stock = tasks;
        isDirect = isOwn || tasks.isDirect();
        corePoolSize = core;
        maximumPoolSize = most;
        this.keepAlive = keepAlive;
        shares = hasHooks() ? 2 : 1;
        if (tasks.isPooled) {
            throw Machine.unsupported("two pools with one queue");
        }
        tasks.isPooled = true;
    }

    /** A subclass may override {@link #terminated}, which the last to leave has to run. */
    private boolean hasHooks() {
        return Machine.isUsed(SUBCLASSES) && getClass() != ThreadPoolExecutor.class;
    }

    @Override
    public void execute(Runnable task) {
        Objects.requireNonNull(task);
        stock.approach();
        if (isShutdown) {
            reject(task);
        } else if (workers < corePoolSize) {
            hire(task);
        } else if (!isDirect) {
            Machine.exit();
            offerByItsMethods(task);
        } else if (stock.hasRoom()) {
            stock.link(task);
            queued++;
            hireUpTo(corePoolSize == 0 ? 1 : 0);
        } else {
            hireOrReject(task);
        }
    }

    private void offerByItsMethods(Runnable task) {
        boolean fits = workQueue.offer(task);
        Machine.enter();
        if (!fits) {
            hireOrReject(task);
            return;
        }
        queued++;
        if (!isShutdown) {
            hireUpTo(1);
            return;
        }
        Machine.exit();
        if (remove(task)) {
            Machine.enter();
            reject(task);
        }
    }

    /** Ends the step, as do the next four. */
    private void hireOrReject(Runnable task) {
        if (!isShutdown && workers < maximumPoolSize) {
            hire(task);
        } else {
            reject(task);
        }
    }

    final void reject(Runnable task) {
        RejectedExecutionHandler current = handler;
        Machine.exit();
        current.rejectedExecution(task, this);
    }

    private boolean hireUpTo(int enough) {
        if (enough > 0 && workers < enough) {
            hire(null);
            return true;
        }
        Machine.exit();
        return false;
    }

    private void hire(Runnable task) {
        workers++;
        if (isClosed && hasOwnShare) {
            hasOwnShare = false;
        } else {
            shares++;
        }
        if (Machine.isUsed(STATISTICS) && workers > largest) {
            largest = workers;
        }
        startWorker(task);
    }

    private void startWorker(Runnable task) {
        Worker worker = new Worker(this, taken(task));
        if (Machine.isUsed(STOPS)) {
            worker.earlier = latestWorker;
            latestWorker = worker;
            if (corePoolSize < maximumPoolSize || coreMayTimeOut) {
                forgetGoneWorkers();
            }
        }
        ThreadFactory factory = threadFactory;
        Machine.exit();
        try {
            Thread thread = factory.newThread(worker);
            if (thread == null) {
                throw Machine.unsupported("a thread factory that gives no thread");
            }
            thread.start();
        } catch (Throwable failure) {
            Machine.enter();
            retire(worker);
            throw failure;
        }
    }

    /** Inside a step. A hook has to see the task itself. */
    private static Runnable taken(Runnable task) {
        return Machine.isUsed(SUBCLASSES) ? task : FutureTask.claimedEarly(task);
    }

    private void forgetGoneWorkers() {
        for (Worker later = latestWorker; later != null; later = later.earlier) {
            while (later.earlier != null && later.earlier.isGone) {
                later.earlier = later.earlier.earlier;
            }
        }
    }

    @Named("joins its pool")
    private void enrol(Worker worker) {
        Machine.enter();
        worker.thread = Machine.currentThread();
        setFlag();
        Machine.exit();
    }

    @Plumbing
    private void work(Worker worker) {
        Runnable task = worker.firstTask;
        worker.firstTask = null;
        if (Machine.isUsed(STOPS)) {
            enrol(worker);
        }
        if (task == null) {
            task = nextTask(worker);
        }
        while (task != null) {
            try {
                perform(task);
            } catch (Throwable failure) {
                replace(worker);
                throw failure;
            }
            task = nextTask(worker);
        }
    }

    /** Inside a step. A task starts with the flag set only if the pool has been stopped. */
    private void setFlag() {
        if (Machine.isUsed(Features.INTERRUPTS) && Machine.currentThread().isFlagged != isStopped) {
            Machine.currentThread().isFlagged = isStopped;
        }
    }

    @Plumbing
    private void perform(Runnable task) {
        count(1, 0);
        try {
            if (hasHooks()) {
                beforeExecute(Thread.currentThread(), task);
            }
            try {
                task.run();
            } catch (Throwable failure) {
                afterExecute(task, failure);
                throw failure;
            }
            afterExecute(task, null);
        } finally {
            count(-1, 1);
        }
    }

    @Named("counts a task")
    private void count(int moreActive, int moreCompleted) {
        if (Machine.isUsed(STATISTICS)) {
            Machine.enter();
            active += moreActive;
            completed += moreCompleted;
            Machine.exit();
        }
    }

    /** Gives null if the worker has left. */
    @Named("looks for a task")
    private Runnable nextTask(Worker worker) {
        while (true) {
            long nanos = patience();
            stock.standBy();
            int outcome = Machine.isUsed(TUNING) || Machine.isUsed(DELAYS) && corePoolSize == 0
                ? Waits.await(new Alarm(), ticketOf(nanos), false, nanos)
                : Waits.await(stock, Stock.CALL, false, nanos);
            boolean mustGo = Machine.isUsed(STOPS) && isStopped || Machine.isUsed(TUNING) && workers > maximumPoolSize;
            Runnable task = stock.stepAway(isDirect && !mustGo);
            if (task == null && !isDirect && !mustGo && stock.count > 0) {
                Machine.exit();
                task = pollByItsMethod();
                if (task == null) {
                    continue;
                }
                Machine.enter();
            }
            if (task != null) {
                queued--;
                setFlag();
                task = taken(task);
                Machine.exit();
                return task;
            }
            if (mustGo || isClosed || outcome == Waits.TIMED_OUT && isSpare()) {
                retire(worker);
                return null;
            }
            Machine.exit();
        }
    }

    private Runnable pollByItsMethod() {
        if (!(stock instanceof PriorityBlockingQueue) || stock.getClass() != PriorityBlockingQueue.class) {
            Machine.assume("a pool takes tasks from a subclass of a queue by poll(), once there is one");
        }
        return workQueue.poll();
    }

    private boolean isSpare() {
        return (coreMayTimeOut || workers > corePoolSize) && (promised == 0 || workers > 1);
    }

    private long currentPatience() {
        return isSpare() ? keepAlive : Waits.FOREVER;
    }

    private static int ticketOf(long nanos) {
        return (int) (nanos % Integer.MAX_VALUE);
    }

    /** How long an idle worker stays. Most pools need no step to tell. */
    private long patience() {
        if (!Machine.isUsed(TUNING)) {
            if (corePoolSize == maximumPoolSize || corePoolSize > 0 && isDirect && stock.isUnbounded()) {
                return Waits.FOREVER;
            }
            if (corePoolSize == 0 && !stock.isUnbounded()) {
                return keepAlive;
            }
        }
        Machine.enter();
        long nanos = currentPatience();
        Machine.exit();
        return nanos;
    }

    @Named("leaves its pool")
    private void replace(Worker worker) {
        Machine.enter();
        if (isStopped || isClosed && stock.count == 0) {
            retire(worker);
        } else {
            dismiss(worker);
            startWorker(null);
            if (Machine.isUsed(STOPS)) {
                Machine.enter();
                forgetGoneWorkers();
                Machine.exit();
            }
        }
    }

    private void dismiss(Worker worker) {
        if (Machine.isUsed(STOPS)) {
            worker.thread = null;
            worker.isGone = true;
        }
    }

    /** Ends the step, as do the next two. */
    private void retire(Worker worker) {
        dismiss(worker);
        workers--;
        giveUpShare();
    }

    private void giveUpShare() {
        shares--;
        boolean isLast = hasHooks() && shares == 1;
        Machine.exit();
        if (isLast) {
            try {
                terminated();
            } finally {
                Machine.enter();
                shares--;
                Machine.exit();
            }
        }
    }

    private void windDown() {
        if (isShutdown && !isClosed && (promised == 0 || isStopped)) {
            isClosed = true;
            stock.calls++;
        }
        if (isClosed && hasOwnShare && (isStopped || workers > 0 || stock.count == 0)) {
            hasOwnShare = false;
            giveUpShare();
        } else {
            Machine.exit();
        }
    }

    /** Inside a step: whether a task may come later, by {@link #deliver}. */
    final boolean promises() {
        Machine.use(DELAYS);
        if (!isShutdown) {
            promised++;
        }
        return !isShutdown;
    }

    /** Ends the step, as does the next. A null task will not come after all. */
    final void deliver(Runnable task) {
        promised--;
        if (task != null) {
            stock.link(task);
            queued++;
        }
        windDown();
    }

    final void ensureWorker() {
        hireUpTo(!mayHire() ? 0 : corePoolSize > 0 ? corePoolSize : 1);
    }

    private boolean mayHire() {
        return !isClosed || !isStopped && stock.count > 0 && (workers > 0 || hasOwnShare);
    }

    @Override
    public void shutdown() {
        Machine.enter();
        isShutdown = true;
        windDown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        Machine.use(STOPS);
        Machine.enter();
        isShutdown = true;
        isStopped = true;
        queued = 0;
        int count = 0;
        for (Worker worker = latestWorker; worker != null; worker = worker.earlier) {
            count += worker.thread == null ? 0 : 1;
        }
        Thread[] threads = new Thread[count];
        for (Worker worker = latestWorker; worker != null; worker = worker.earlier) {
            if (worker.thread != null) {
                threads[--count] = worker.thread;
            }
        }
        windDown();
        for (Thread thread : threads) {
            thread.interrupt();
        }
        List<Runnable> left = new ArrayList<>();
        workQueue.drainTo(left);
        return left;
    }

    @Override
    public final boolean isOpen(int ticket) {
        return shares == 0;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return Outcomes.opens(this, 0, Waits.nanos(timeout, unit));
    }

    @Override
    final boolean awaitsEnd() throws InterruptedException {
        return Outcomes.opens(this, 0, Waits.FOREVER);
    }

    @Override
    public boolean isShutdown() {
        Machine.enter();
        boolean current = isShutdown;
        Machine.exit();
        return current;
    }

    @Override
    public boolean isTerminated() {
        Machine.enter();
        boolean current = shares == 0;
        Machine.exit();
        return current;
    }

    public boolean isTerminating() {
        Machine.enter();
        boolean current = isShutdown && shares > 0;
        Machine.exit();
        return current;
    }

    public int getPoolSize() {
        Machine.enter();
        int current = workers;
        Machine.exit();
        return current;
    }

    public int getLargestPoolSize() {
        Machine.use(STATISTICS);
        Machine.enter();
        int current = largest;
        Machine.exit();
        return current;
    }

    public int getActiveCount() {
        Machine.use(STATISTICS);
        Machine.enter();
        int current = active;
        Machine.exit();
        return current;
    }

    public long getCompletedTaskCount() {
        Machine.use(STATISTICS);
        Machine.enter();
        long current = completed;
        Machine.exit();
        return current;
    }

    public long getTaskCount() {
        Machine.use(STATISTICS);
        Machine.enter();
        long current = completed + active + promised + stock.count;
        Machine.exit();
        return current;
    }

    public int getCorePoolSize() {
        Machine.enter();
        int current = corePoolSize;
        Machine.exit();
        return current;
    }

    public int getMaximumPoolSize() {
        Machine.enter();
        int current = maximumPoolSize;
        Machine.exit();
        return current;
    }

    public boolean allowsCoreThreadTimeOut() {
        Machine.enter();
        boolean current = coreMayTimeOut;
        Machine.exit();
        return current;
    }

    public ThreadFactory getThreadFactory() {
        Machine.enter();
        ThreadFactory current = threadFactory;
        Machine.exit();
        return current;
    }

    public RejectedExecutionHandler getRejectedExecutionHandler() {
        Machine.enter();
        RejectedExecutionHandler current = handler;
        Machine.exit();
        return current;
    }

    public long getKeepAliveTime(TimeUnit unit) {
        Machine.enter();
        long nanos = keepAlive;
        Machine.exit();
        return unit.convert(nanos, TimeUnit.NANOSECONDS);
    }

    public BlockingQueue<Runnable> getQueue() {
        return workQueue;
    }

    public void setThreadFactory(ThreadFactory factory) {
        Objects.requireNonNull(factory);
        Machine.enter();
        threadFactory = factory;
        Machine.exit();
    }

    public void setRejectedExecutionHandler(RejectedExecutionHandler newHandler) {
        Objects.requireNonNull(newHandler);
        Machine.enter();
        handler = newHandler;
        Machine.exit();
    }

    /** Inside a step, which it ends if it throws. */
    private static void require(boolean isValid, String complaint) {
        Machine.use(TUNING);
        if (!isValid) {
            Machine.exit();
            throw new IllegalArgumentException(complaint);
        }
    }

    public void setCorePoolSize(int size) {
        Machine.enter();
        require(size >= 0 && size <= maximumPoolSize, null);
        int wanted = size - corePoolSize < stock.count ? size - corePoolSize : stock.count;
        corePoolSize = size;
        Machine.exit();
        while (wanted > 0 && prestarts() && !workQueue.isEmpty()) {
            wanted--;
        }
    }

    public void setMaximumPoolSize(int size) {
        Machine.enter();
        require(size > 0 && size >= corePoolSize, null);
        maximumPoolSize = size;
        Machine.exit();
    }

    public void setKeepAliveTime(long time, TimeUnit unit) {
        long nanos = unit.toNanos(time);
        Machine.enter();
        require(time >= 0, null);
        require(time > 0 || !coreMayTimeOut, "Core threads must have nonzero keep alive times");
        keepAlive = nanos;
        Machine.exit();
    }

    public void allowCoreThreadTimeOut(boolean allows) {
        Machine.enter();
        require(!allows || keepAlive > 0, "Core threads must have nonzero keep alive times");
        coreMayTimeOut = allows;
        Machine.exit();
    }

    private boolean prestarts() {
        Machine.enter();
        return hireUpTo(mayHire() ? corePoolSize : 0);
    }

    public boolean prestartCoreThread() {
        return prestarts();
    }

    public int prestartAllCoreThreads() {
        int started = 0;
        while (prestarts()) {
            started++;
        }
        return started;
    }

    public boolean remove(Runnable task) {
        boolean wasQueued = workQueue.remove(task);
        Machine.enter();
        queued -= wasQueued ? 1 : 0;
        windDown();
        return wasQueued;
    }

    public void purge() {
        for (Object task : workQueue.toArray()) {
            if (task instanceof Future<?> future && future.isCancelled()) {
                remove((Runnable) task);
            }
        }
    }

    protected void beforeExecute(Thread thread, Runnable task) { }

    protected void afterExecute(Runnable task, Throwable failure) { }

    protected void terminated() { }

    /** Any object may be asked for its text, so this must not make every pool keep statistics. */
    @Override
    public String toString() {
        Machine.enter();
        String stage = !isShutdown ? "Running" : shares > 0 ? "Shutting down" : "Terminated";
        int size = workers;
        int busy = active;
        int waiting = stock.count + promised;
        long done = completed;
        Machine.exit();
        String start = super.toString() + "[" + stage + ", pool size = " + size;
        if (!Machine.isUsed(STATISTICS)) {
            Machine.assume("the text of a pool lacks its active threads and completed tasks");
            return start + ", queued tasks = " + waiting + "]";
        }
        return start + ", active threads = " + busy + ", queued tasks = " + waiting
            + ", completed tasks = " + done + "]";
    }

    public static class AbortPolicy implements RejectedExecutionHandler {
        public AbortPolicy() { }

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
            throw new RejectedExecutionException("Task " + task + " rejected from " + pool);
        }
    }

    public static class CallerRunsPolicy implements RejectedExecutionHandler {
        public CallerRunsPolicy() { }

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
            if (!pool.isShutdown()) {
                task.run();
            }
        }
    }

    public static class DiscardPolicy implements RejectedExecutionHandler {
        public DiscardPolicy() { }

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) { }
    }

    public static class DiscardOldestPolicy implements RejectedExecutionHandler {
        public DiscardOldestPolicy() { }

        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
            if (!pool.isShutdown()) {
                if (pool.getQueue().poll() != null) {
                    Machine.enter();
                    pool.queued--;
                    Machine.exit();
                }
                pool.execute(task);
            }
        }
    }
}
