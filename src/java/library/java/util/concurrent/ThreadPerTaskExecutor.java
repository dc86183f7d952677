package java.util.concurrent;

import java.util.List;
import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Outcomes;
import x10mc.Plumbing;
import x10mc.Waits;

/** From JDK 21 on. */
final class ThreadPerTaskExecutor extends AbstractExecutorService implements Gate {
    private final ThreadFactory factory;
    private boolean isShutdown;
    /** The running tasks, and one more until it is shut down. */
    private int shares = 1;

    @Anonymous
    private final class Shift implements Runnable {
        private final Runnable task;

        Shift(Runnable task) {
            this.task = task;
        }

        @Plumbing
        @Override
        public void run() {
            try {
                task.run();
            } finally {
                leave();
            }
        }
    }

    ThreadPerTaskExecutor(ThreadFactory factory) {
        this.factory = Objects.requireNonNull(factory);
    }

    static Thread virtualThread(Runnable work) {
        Machine.assume("a virtual thread is an ordinary daemon");
        Thread thread = new Thread(work, "virtual-");
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public void execute(Runnable task) {
        Thread thread = factory.newThread(new Shift(Objects.requireNonNull(task)));
        Machine.enter();
        if (isShutdown || thread == null) {
            Machine.exit();
            throw new RejectedExecutionException();
        }
        shares++;
        Machine.exit();
        try {
            thread.start();
        } catch (Throwable failure) {
            leave();
            throw failure;
        }
    }

    @Named("leaves its executor")
    private void leave() {
        Machine.enter();
        shares--;
        Machine.exit();
    }

    @Override
    public void shutdown() {
        Machine.enter();
        if (!isShutdown) {
            isShutdown = true;
            shares--;
        }
        Machine.exit();
    }

    @Override
    public List<Runnable> shutdownNow() {
        shutdown();
        if (!isTerminated()) {
            throw Machine.unsupported("shutdownNow of an executor with a thread for each task, while tasks run");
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

    @Override
    public boolean isOpen(int ticket) {
        return shares == 0;
    }

    @Override
    public boolean isTerminated() {
        Machine.enter();
        boolean current = shares == 0;
        Machine.exit();
        return current;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return Outcomes.opens(this, 0, Waits.nanos(timeout, unit));
    }

    @Override
    boolean awaitsEnd() throws InterruptedException {
        return Outcomes.opens(this, 0, Waits.FOREVER);
    }
}
