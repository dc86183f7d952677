package java.lang;

import x10mc.Anonymous;
import x10mc.Features;
import x10mc.Machine;

/** What the JVM keeps about all its threads. */
@Anonymous
final class Threads {
    static final String IDS = "thread ids";
    static final String PRIORITIES = "thread priorities";
    static final String RENAMING = "renamed threads";

    private static final Threads ALL = new Threads();

    volatile Thread.UncaughtExceptionHandler defaultHandler;
    private int numbered;
    private long lastId = 1;
    private Thread firstAlive;

    private Threads() { }

    static Threads all() {
        return ALL;
    }

    static int nextNumber() {
        Threads all = ALL;
        Machine.enter();
        int number = all.numbered++;
        Machine.exit();
        return number;
    }

    static long nextId() {
        Threads all = ALL;
        Machine.enter();
        long id = ++all.lastId;
        Machine.exit();
        return id;
    }

    static void enrol(Thread main) {
        Threads all = ALL;
        Machine.enter();
        all.add(main);
        Machine.exit();
    }

    /** Inside a step, as is {@link #remove}. */
    void add(Thread thread) {
        if (firstAlive == null) {
            firstAlive = thread;
            return;
        }
        Thread last = firstAlive;
        while (last.nextAlive != null) {
            last = last.nextAlive;
        }
        last.nextAlive = thread;
    }

    void remove(Thread thread) {
        if (firstAlive == thread) {
            firstAlive = thread.nextAlive;
        }
        for (Thread other = firstAlive; other != null; other = other.nextAlive) {
            if (other.nextAlive == thread) {
                other.nextAlive = thread.nextAlive;
            }
        }
        thread.nextAlive = null;
    }

    static Thread[] alive() {
        Machine.use(Features.CENSUS);
        Machine.use(Features.ENDS);
        Machine.assume("the JVM has no threads of its own in the group of main");
        Threads all = ALL;
        Machine.enter();
        int count = 0;
        for (Thread thread = all.firstAlive; thread != null; thread = thread.nextAlive) {
            count++;
        }
        Thread[] alive = new Thread[count];
        Thread next = all.firstAlive;
        for (int i = 0; i < count; i++) {
            alive[i] = next;
            next = next.nextAlive;
        }
        Machine.exit();
        return alive;
    }
}
