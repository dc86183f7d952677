package java.util.concurrent;

import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Outcomes;
import x10mc.Plumbing;
import x10mc.Waits;

public class FutureTask<V> implements RunnableFuture<V>, Gate {
    private static final String CANCELS = "tasks that are cancelled with an interrupt";

    private static final int NEW = 0;
    private static final int DONE = 1;
    private static final int FAILED = 2;
    private static final int CANCELLED = 3;

    @Anonymous
    private record Claimed(FutureTask<?> future) implements Runnable {
        @Plumbing
        @Override
        public void run() {
            future.perform();
        }
    }

    private final Callable<V> callable;
    /** It is of no subclass. */
    private final boolean isPlain;
    private int state;
    private Object result;
    /** Apart from the state, so that starting commutes with waiting. */
    private boolean isClaimed;
    private Thread runner;
    private boolean isInterruptDue;

    public FutureTask(Callable<V> callable) {
        this(callable, false);
    }

    public FutureTask(Runnable runnable, V result) {
        this(Executors.callable(runnable, result));
    }

    private FutureTask(Callable<V> callable, boolean isPlain) {
        this.callable = Objects.requireNonNull(callable);
        this.isPlain = isPlain;
    }

    static <V> FutureTask<V> plain(Callable<V> callable) {
        return new FutureTask<>(callable, true);
    }

    /** Inside a step: a task that does the same, if possible without a step to start it. */
    static Runnable claimedEarly(Runnable task) {
        if (Machine.isUsed(CANCELS) || !(task instanceof FutureTask<?> future) || !future.isPlain || future.isClaimed) {
            return task;
        }
        future.isClaimed = true;
        return new Claimed(future);
    }

    @Override
    public final boolean isOpen(int ticket) {
        return state != NEW;
    }

    @Named("starts a task")
    private boolean claims() {
        Machine.enter();
        boolean isFree = !isClaimed;
        if (isFree) {
            isClaimed = true;
            if (Machine.isUsed(CANCELS)) {
                runner = Machine.currentThread();
            }
        }
        Machine.exit();
        return isFree;
    }

    /** An interrupt must not get to the thread's next task. */
    @Named("leaves a task")
    private boolean release() {
        Machine.enter();
        Machine.when(!isInterruptDue);
        runner = null;
        boolean isNew = state == NEW;
        if (isNew) {
            isClaimed = false;
        }
        Machine.exit();
        return isNew;
    }

    @Plumbing
    @Override
    public void run() {
        if (claims()) {
            perform();
        }
    }

    @Plumbing
    private void perform() {
        try {
            V value;
            try {
                value = callable.call();
            } catch (Throwable failure) {
                setException(failure);
                return;
            }
            set(value);
        } finally {
            if (Machine.isUsed(CANCELS)) {
                release();
            }
        }
    }

    @Plumbing
    protected boolean runAndReset() {
        if (!claims()) {
            return false;
        }
        try {
            callable.call();
        } catch (Throwable failure) {
            setException(failure);
        }
        return release();
    }

    /** Returns inside the step if it gives true. */
    private boolean settles(int end, Object value) {
        Machine.enter();
        if (state != NEW) {
            Machine.exit();
            return false;
        }
        state = end;
        result = value;
        isClaimed = true;
        return true;
    }

    @Named("completes a future")
    protected void set(V value) {
        if (settles(DONE, value)) {
            Machine.exit();
            done();
        }
    }

    @Named("completes a future with an exception")
    protected void setException(Throwable failure) {
        if (settles(FAILED, failure)) {
            Machine.exit();
            if (failure != null) {
                Machine.keeps(failure);
            }
            done();
        }
    }

    protected void done() { }

    @Override
    public boolean cancel(boolean interrupts) {
        Machine.use(CANCELS);
        if (!settles(CANCELLED, null)) {
            return false;
        }
        Thread victim = interrupts ? runner : null;
        isInterruptDue = victim != null;
        Machine.exit();
        try {
            if (victim != null) {
                interrupt(victim);
            }
        } finally {
            done();
        }
        return true;
    }

    private void interrupt(Thread victim) {
        try {
            victim.interrupt();
        } finally {
            Machine.enter();
            isInterruptDue = false;
            Machine.exit();
        }
    }

    /** As {@code cancel(false)}, but without bringing in interrupts. Gives whether the task is running. */
    final boolean withdraw() {
        Machine.enter();
        boolean isNew = state == NEW;
        boolean isRunning = isNew && isClaimed;
        if (isNew) {
            state = CANCELLED;
            isClaimed = true;
        }
        Machine.exit();
        if (isNew) {
            done();
        }
        return isRunning;
    }

    private int readState() {
        Machine.enter();
        int current = state;
        Machine.exit();
        return current;
    }

    @Override
    public boolean isCancelled() {
        return readState() == CANCELLED;
    }

    @Override
    public boolean isDone() {
        return readState() != NEW;
    }

    @Override
    public V get() throws InterruptedException, ExecutionException {
        Outcomes.isOpen(Waits.await(this, 0, true, Waits.FOREVER));
        return report();
    }

    @Override
    public V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (!Outcomes.isOpen(Waits.await(this, 0, true, Waits.nanos(timeout, unit)))) {
            throw new TimeoutException();
        }
        return report();
    }

    /** Ends the step. */
    @SuppressWarnings("unchecked")
    private V report() throws ExecutionException {
        int end = state;
        Object value = result;
        Machine.exit();
        if (end == DONE) {
            return (V) value;
        }
        if (end == CANCELLED) {
            throw new CancellationException();
        }
        if (value != null) {
            Machine.asks((Throwable) value);
        }
        throw new ExecutionException((Throwable) value);
    }

    @Override
    public String toString() {
        Machine.enter();
        int end = state;
        Object value = result;
        Machine.exit();
        return super.toString() + switch (end) {
            case NEW -> "[Not completed, task = " + callable + "]";
            case DONE -> "[Completed normally]";
            case FAILED -> "[Completed exceptionally: " + value + "]";
            default -> "[Cancelled]";
        };
    }
}
