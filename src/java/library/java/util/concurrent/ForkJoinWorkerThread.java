package java.util.concurrent;

import x10mc.Named;
import x10mc.Plumbing;

/** It runs one task. */
public class ForkJoinWorkerThread extends Thread {
    private final ForkJoinPool pool;
    private ForkJoinTask<?> task;

    ForkJoinWorkerThread(ForkJoinPool pool, ForkJoinTask<?> task, String name) {
        super(name);
        this.pool = pool;
        this.task = task;
        setDaemon(true);
    }

    public ForkJoinPool getPool() {
        return pool;
    }

    @Plumbing
    @Override
    public void run() {
        ForkJoinTask<?> own = task;
        task = null;
        try {
            own.runIfNew();
        } finally {
            leave();
        }
    }

    @Named("leaves its pool")
    private void leave() {
        pool.countEnd();
    }
}
