package java.util.concurrent;

import java.util.concurrent.atomic.AtomicInteger;
import x10mc.Anonymous;
import x10mc.Features;
import x10mc.Machine;

/** The default factory. It counts only if the program can read names. */
@Anonymous
final class PoolThreads implements ThreadFactory {
    private static final String PRIORITIES = "thread priorities";

    private static final class Pools {
        static final AtomicInteger COUNT = new AtomicInteger();
    }

    private final int number = Machine.isUsed(Features.NAMES) ? Pools.COUNT.incrementAndGet() : 0;
    private final AtomicInteger threads = Machine.isUsed(Features.NAMES) ? new AtomicInteger() : null;

    @Override
    public Thread newThread(Runnable work) {
        String name = Machine.isUsed(Features.NAMES)
            ? "pool-" + number + "-thread-" + threads.incrementAndGet() : "pool-thread-";
        Thread thread = new Thread(work, name);
        if (Machine.isUsed(Features.DAEMONS) && thread.isDaemon()) {
            thread.setDaemon(false);
        }
        if (Machine.isUsed(PRIORITIES)) {
            thread.setPriority(Thread.NORM_PRIORITY);
        }
        return thread;
    }
}
