package java.lang;

import java.time.Duration;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Monitors;
import x10mc.Named;
import x10mc.Plumbing;
import x10mc.Waits;

/** Its public fields are for the steps of the library. */
public class Thread implements Runnable, Gate {
    public static final int MIN_PRIORITY = 1;
    public static final int NORM_PRIORITY = 5;
    public static final int MAX_PRIORITY = 10;

    public static final int RUNNABLE = 0;
    public static final int BLOCKED = 1;
    public static final int WAITING = 2;
    public static final int TIMED_WAITING = 3;

    public enum State { NEW, RUNNABLE, BLOCKED, WAITING, TIMED_WAITING, TERMINATED }

    public interface UncaughtExceptionHandler {
        void uncaughtException(Thread thread, Throwable failure);
    }

    /** It has been interrupted. */
    public boolean isFlagged;
    /** One of the four constants, while it is alive. */
    public int standing;
    /** For {@code LockSupport}. */
    public boolean hasPermit;
    /** Only the thread itself uses these, and its maker before it starts. */
    ThreadLocal.Binding locals;
    public Object randomness;

    private final Runnable target;
    /** Unless the program can read names, one that ends in a dash lacks its number, so that threads stay alike. */
    private String name;
    private final long id;
    /** Nobody waits for its end, and a step for that would let such threads pile up. */
    private final boolean isHidden;
    private boolean isDaemon;
    private int priority = NORM_PRIORITY;
    private boolean isStarted;
    private boolean hasEnded;
    private UncaughtExceptionHandler handler;
    Thread nextAlive;

    /** The main thread, or one of the machine's own. */
    private Thread(String name, Runnable target, boolean isHidden) {
        this.name = name;
        this.target = target;
        this.isHidden = isHidden;
        isDaemon = isHidden;
        id = 1;
        isStarted = true;
    }

    public Thread() {
        this((Runnable) null);
    }

    public Thread(Runnable target) {
        this(target, Machine.isUsed(Features.NAMES) ? "Thread-" + Threads.nextNumber() : "Thread-");
    }

    public Thread(String name) {
        this((Runnable) null, name);
    }

    public Thread(ThreadGroup group, Runnable target) {
        this(target);
    }

    public Thread(ThreadGroup group, Runnable target, String name) {
        this(target, name);
    }

    public Thread(ThreadGroup group, Runnable target, String name, long stackSize) {
        this(target, name);
    }

    public Thread(Runnable target, String name) {
        if (name == null) {
            throw new NullPointerException("name cannot be null");
        }
        this.target = target;
        this.name = name;
        isHidden = false;
        id = Machine.isUsed(Threads.IDS) ? Threads.nextId() : 0;
        if (Machine.isUsed(Features.DAEMONS)) {
            isDaemon = currentThread().isDaemon;
        }
        if (Machine.isUsed(Threads.PRIORITIES)) {
            priority = currentThread().getPriority();
        }
        if (Machine.isUsed(Features.INHERITED_LOCALS)) {
            locals = ThreadLocal.inherited(currentThread().locals);
        }
    }

    /** The entry of every program. */
    @Plumbing
    static void launch(String[] arguments) throws Throwable {
        Thread main = new Thread("main", null, false);
        Machine.adopt(main);
        if (Machine.isUsed(Features.CENSUS)) {
            Threads.enrol(main);
        }
        try {
            Machine.runProgram(arguments);
        } catch (Throwable failure) {
            if (!skipsTest(failure.getClass().getName())) {
                die(failure);
            }
            Machine.assume("a test whose assumption fails is skipped");
        }
        end();
    }

    private static boolean skipsTest(String exception) {
        return exception.equals("org.junit.AssumptionViolatedException")
            || exception.equals("org.junit.internal.AssumptionViolatedException")
            || exception.equals("org.opentest4j.TestAbortedException");
    }

    @Plumbing
    static void live(Thread thread) throws Throwable {
        Machine.adopt(thread);
        if (Machine.isUsed(Features.DAEMONS) && thread.isDaemon) {
            Machine.becomeDaemon();
        }
        try {
            thread.run();
        } catch (Throwable failure) {
            die(failure);
        }
        end();
    }

    /** A handler sees the failure, which stays a violation. */
    @Plumbing
    private static void die(Throwable failure) throws Throwable {
        if (Machine.isUsed(Features.HANDLERS)) {
            Thread self = currentThread();
            UncaughtExceptionHandler own = self.ownHandler();
            UncaughtExceptionHandler handler = own != null ? own : getDefaultUncaughtExceptionHandler();
            try {
                if (handler != null) {
                    handler.uncaughtException(self, failure);
                }
            } catch (Throwable ignored) {
                // As the JVM does.
            }
        }
        end();
        throw failure;
    }

    @Named("is about to end")
    private static void end() {
        Thread self = Machine.endingThread();
        boolean isSeen = Machine.isUsed(Features.ENDS) || Machine.isUsed(Features.MONITORS);
        if (!isSeen || !Machine.isShared(self) || self.isHidden) {
            return;
        }
        Threads census = Machine.isUsed(Features.CENSUS) ? Threads.all() : null;
        Machine.enter();
        if (Machine.isUsed(Features.MONITORS)) {
            Machine.when(self.monitorOwner == null);
        }
        if (Machine.isUsed(Features.WAIT_SETS)) {
            Monitors.wakeAll(self);
        }
        if (Machine.isUsed(Features.CENSUS)) {
            census.remove(self);
        }
        self.hasEnded = true;
        Machine.ends(self);
        Machine.exit();
    }

    /** Starts a daemon that the program cannot see. */
    public static void startForTheMachine(Runnable work, String name) {
        Machine.use(Features.DAEMONS);
        Machine.spawn(new Thread(name, work, true), name);
    }

    public void start() {
        boolean wasStarted;
        String label;
        if (Machine.isShared(this) || Machine.isUsed(Features.CENSUS)) {
            Threads census = Machine.isUsed(Features.CENSUS) ? Threads.all() : null;
            Machine.enter();
            if (Machine.isUsed(Features.MONITORS)) {
                Machine.when(monitorOwner == null || monitorOwner == Machine.currentThread());
            }
            wasStarted = isStarted;
            isStarted = true;
            label = name;
            if (Machine.isUsed(Features.CENSUS) && !wasStarted) {
                census.add(this);
            }
            Machine.exit();
        } else {
            wasStarted = isStarted;
            isStarted = true;
            label = name;
        }
        if (wasStarted) {
            throw new IllegalThreadStateException();
        }
        Machine.spawn(this, label);
    }

    @Plumbing
    @Override
    public void run() {
        if (target != null) {
            target.run();
        }
    }

    public static Thread currentThread() {
        return Machine.currentThread();
    }

    /** A joiner that finds the thread's monitor held goes on to wait there. */
    @Override
    public final boolean isOpen(int ticket) {
        return hasEnded || !isStarted || Machine.isUsed(Features.MONITORS) && monitorOwner != null;
    }

    public final void join() throws InterruptedException {
        awaitEnd(Waits.FOREVER);
    }

    public final void join(long millis) throws InterruptedException {
        if (millis < 0) {
            throw new IllegalArgumentException("timeout value is negative");
        }
        awaitEnd(millis == 0 ? Waits.FOREVER : Waits.nanosOfMillis(millis));
    }

    public final void join(long millis, int nanos) throws InterruptedException {
        refuseBadTimeout(millis, nanos);
        join(nanos > 0 && millis < Long.MAX_VALUE ? millis + 1 : millis);
    }

    public final boolean join(Duration duration) throws InterruptedException {
        if (getState() == State.NEW) {
            throw new IllegalThreadStateException("Thread not started");
        }
        if (!duration.isNegative() && !duration.isZero()) {
            join(Math.max(1, duration.toMillis()));
        }
        return !isAlive();
    }

    private void awaitEnd(long nanos) throws InterruptedException {
        Machine.use(Features.ENDS);
        int outcome = Waits.await(this, this, 0, true, nanos);
        boolean isLocked = Machine.isUsed(Features.MONITORS) && monitorOwner != null;
        boolean isOver = hasEnded && !isLocked;
        // A join that could come before the start would not wait, so that must be seen before the end is.
        Machine.passes(this, false);
        if (isStarted && isOver) {
            Machine.joins(this);
        } else {
            Machine.needsSearch();
        }
        Machine.exit();
        if (outcome == Waits.INTERRUPTED) {
            throw new InterruptedException();
        }
        if (Machine.isUsed(Features.MONITORS) && isLocked) {
            awaitEndOnMonitor(nanos);
        }
    }

    /** As the JDK joins. That makes a difference only where the program uses the thread's monitor. */
    private synchronized void awaitEndOnMonitor(long nanos) throws InterruptedException {
        while (isAlive()) {
            Monitors.await(this, nanos);
            if (nanos != Waits.FOREVER) {
                return;
            }
        }
    }

    public final boolean isAlive() {
        Machine.use(Features.ENDS);
        Machine.enter();
        boolean isAlive = isStarted && !hasEnded;
        Machine.exit();
        return isAlive;
    }

    public State getState() {
        Machine.use(Features.ENDS);
        Machine.use(Features.STATES);
        Machine.assume("what a thread has done comes before the state that another sees it in");
        Machine.needsSearch();
        Machine.enter();
        int ordinal = !isStarted ? 0 : hasEnded ? TIMED_WAITING + 2 : standing + 1;
        Machine.exit();
        return State.values()[ordinal];
    }

    public void interrupt() {
        Machine.use(Features.INTERRUPTS);
        Machine.enter();
        isFlagged = true;
        Machine.exit();
    }

    public boolean isInterrupted() {
        if (!Machine.isUsed(Features.INTERRUPTS)) {
            return false;
        }
        Machine.enter();
        boolean wasFlagged = isFlagged;
        Machine.exit();
        return wasFlagged;
    }

    public static boolean interrupted() {
        if (!Machine.isUsed(Features.INTERRUPTS)) {
            return false;
        }
        Thread self = currentThread();
        Machine.enter();
        boolean wasFlagged = self.isFlagged;
        if (wasFlagged) {
            self.isFlagged = false;
        }
        Machine.exit();
        return wasFlagged;
    }

    public static void sleep(long millis) throws InterruptedException {
        if (millis < 0) {
            throw new IllegalArgumentException("timeout value is negative");
        }
        Machine.sleep();
        if (Machine.isUsed(Features.STATES)) {
            stand(TIMED_WAITING);
            stand(RUNNABLE);
        }
        if (interrupted()) {
            throw new InterruptedException("sleep interrupted");
        }
        Machine.passTime(millis);
    }

    private static void stand(int standing) {
        Thread self = currentThread();
        Machine.enter();
        self.standing = standing;
        Machine.exit();
    }

    public static void sleep(long millis, int nanos) throws InterruptedException {
        refuseBadTimeout(millis, nanos);
        sleep(nanos > 0 && millis < Long.MAX_VALUE ? millis + 1 : millis);
    }

    public static void sleep(Duration duration) throws InterruptedException {
        if (!duration.isNegative()) {
            sleep(duration.toMillis(), duration.getNano() % 1_000_000);
        }
    }

    private static void refuseBadTimeout(long millis, int nanos) {
        if (millis < 0) {
            throw new IllegalArgumentException("timeout value is negative");
        }
        if (nanos < 0 || nanos > 999_999) {
            throw new IllegalArgumentException("nanosecond timeout value out of range");
        }
    }

    public static void yield() {
        Machine.holdTime();
    }

    public static void onSpinWait() {
        Machine.holdTime();
    }

    public static boolean holdsLock(Object object) {
        return Monitors.isHeld(object);
    }

    public final String getName() {
        Machine.use(Features.NAMES);
        if (!Machine.isUsed(Threads.RENAMING)) {
            return name;
        }
        Machine.enter();
        String current = name;
        Machine.exit();
        return current;
    }

    public final void setName(String newName) {
        Machine.use(Threads.RENAMING);
        if (newName == null) {
            throw new NullPointerException("name cannot be null");
        }
        Machine.enter();
        name = newName;
        Machine.exit();
    }

    public long getId() {
        return threadId();
    }

    public final long threadId() {
        Machine.use(Threads.IDS);
        Machine.assume("threads are numbered from 1 as they are made");
        return id;
    }

    /** Nobody writes the field while the thread is alive, so the thread itself reads it without a step. */
    public final void setDaemon(boolean on) {
        Machine.use(Features.DAEMONS);
        Machine.use(Features.ENDS);
        Machine.enter();
        boolean isAlive = isStarted && !hasEnded;
        if (!isAlive) {
            isDaemon = on;
        }
        Machine.exit();
        if (isAlive) {
            throw new IllegalThreadStateException();
        }
    }

    public final boolean isDaemon() {
        Machine.enter();
        boolean on = isDaemon;
        Machine.exit();
        return on;
    }

    public final boolean isVirtual() {
        return false;
    }

    public final void setPriority(int newPriority) {
        if (newPriority < MIN_PRIORITY || newPriority > MAX_PRIORITY) {
            throw new IllegalArgumentException();
        }
        if (Machine.isUsed(Threads.PRIORITIES)) {
            Machine.enter();
            priority = newPriority;
            Machine.exit();
        }
    }

    public final int getPriority() {
        Machine.use(Threads.PRIORITIES);
        Machine.enter();
        int current = priority;
        Machine.exit();
        return current;
    }

    public void setUncaughtExceptionHandler(UncaughtExceptionHandler newHandler) {
        Machine.use(Features.HANDLERS);
        Machine.enter();
        handler = newHandler;
        Machine.exit();
    }

    private UncaughtExceptionHandler ownHandler() {
        Machine.enter();
        UncaughtExceptionHandler own = handler;
        Machine.exit();
        return own;
    }

    public UncaughtExceptionHandler getUncaughtExceptionHandler() {
        UncaughtExceptionHandler own = ownHandler();
        if (own == null) {
            throw Machine.unsupported("thread groups");
        }
        return own;
    }

    public static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
        Machine.use(Features.HANDLERS);
        Threads.all().defaultHandler = handler;
    }

    public static UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
        return Threads.all().defaultHandler;
    }

    public static int activeCount() {
        return Threads.alive().length;
    }

    public static int enumerate(Thread[] into) {
        Thread[] alive = Threads.alive();
        int count = Math.min(alive.length, into.length);
        System.arraycopy(alive, 0, into, 0, count);
        return count;
    }

    public static void dumpStack() { }

    @Override
    public String toString() {
        // Any object may be asked for its text, so this must not make every program keep names.
        if (!Machine.isUsed(Features.NAMES)) {
            Machine.assume("the text of a thread lacks its number");
        }
        Machine.enter();
        String current = name;
        int rank = priority;
        Machine.exit();
        return "Thread[" + current + "," + rank + ",main]";
    }
}
