package java.util.concurrent;

import x10mc.Machine;
import x10mc.Plumbing;

public abstract class CountedCompleter<T> extends ForkJoinTask<T> {
    private final CountedCompleter<?> completer;
    private int pending;

    protected CountedCompleter() {
        this(null, 0);
    }

    protected CountedCompleter(CountedCompleter<?> completer) {
        this(completer, 0);
    }

    protected CountedCompleter(CountedCompleter<?> completer, int pending) {
        this.completer = completer;
        this.pending = pending;
    }

    public abstract void compute();

    public void onCompletion(CountedCompleter<?> caller) { }

    public boolean onExceptionalCompletion(Throwable failure, CountedCompleter<?> caller) {
        return true;
    }

    @Plumbing
    @Override
    protected final boolean exec() {
        compute();
        return false;
    }

    @Override
    public T getRawResult() {
        return null;
    }

    @Override
    protected void setRawResult(T value) { }

    @Override
    final void fail(Throwable cause) {
        CountedCompleter<?> caller = this;
        CountedCompleter<?> task = this;
        while (task != null && task.failsFirst(cause) && task.onExceptionalCompletion(cause, caller)) {
            caller = task;
            task = task.completer;
        }
    }

    public final CountedCompleter<?> getCompleter() {
        return completer;
    }

    public final CountedCompleter<?> getRoot() {
        return completer == null ? this : completer.getRoot();
    }

    public final int getPendingCount() {
        Machine.enter();
        int count = pending;
        Machine.exit();
        return count;
    }

    public final void setPendingCount(int count) {
        Machine.enter();
        pending = count;
        Machine.exit();
    }

    public final void addToPendingCount(int delta) {
        Machine.enter();
        pending += delta;
        Machine.exit();
    }

    public final boolean compareAndSetPendingCount(int expected, int count) {
        Machine.enter();
        boolean matches = pending == expected;
        if (matches) {
            pending = count;
        }
        Machine.exit();
        return matches;
    }

    public final int decrementPendingCountUnlessZero() {
        Machine.enter();
        int old = pending;
        if (old != 0) {
            pending = old - 1;
        }
        Machine.exit();
        return old;
    }

    public final CountedCompleter<?> firstComplete() {
        return decrementPendingCountUnlessZero() == 0 ? this : null;
    }

    public final CountedCompleter<?> nextComplete() {
        if (completer != null) {
            return completer.firstComplete();
        }
        quietlyComplete();
        return null;
    }

    public final void tryComplete() {
        CountedCompleter<?> caller = this;
        for (CountedCompleter<?> task = firstComplete(); task != null; task = task.nextComplete()) {
            task.onCompletion(caller);
            caller = task;
        }
    }

    public final void propagateCompletion() {
        CountedCompleter<?> task = firstComplete();
        while (task != null) {
            task = task.nextComplete();
        }
    }

    @Override
    public void complete(T value) {
        setRawResult(value);
        onCompletion(this);
        quietlyComplete();
        if (completer != null) {
            completer.tryComplete();
        }
    }

    public final void quietlyCompleteRoot() {
        getRoot().quietlyComplete();
    }

    /** Each forked task has a thread already. */
    public final void helpComplete(int mostTasks) { }
}
