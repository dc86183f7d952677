package x10mc;

/** The instructions of the machine that Java cannot say. Each call is lowered in place. */
public final class Machine {
    private Machine() { }

    /**
     * Starts an indivisible step, whose order among other threads' steps the search chooses. Until {@link #exit} it may
     * call and return, but not throw, start another step, use a static or volatile field, or run the program's code.
     */
    public static native void enter();

    /** The step is enabled only while this holds. Since the last {@link #enter} of its method, all has only read. */
    public static native void when(boolean guard);

    public static native void exit();

    /** Says that the step which follows at once takes the lock and does nothing else. */
    public static native void takesLock(Object lock);

    /** Says that the step which follows at once lets go of the lock and does nothing else. */
    public static native void leavesLock(Object lock);

    /** Whether another thread may be able to reach the object. */
    public static native boolean isShared(Object object);

    public static native Thread currentThread();

    /** The same, for the last step of a thread. */
    public static native Thread endingThread();

    /** Makes this the running activity's thread. */
    public static native void adopt(Thread thread);

    /** The program can end while the running activity has not. */
    public static native void becomeDaemon();

    /** Starts an activity that runs {@code Thread.live(thread)}. */
    public static native void spawn(Thread thread, String name);

    /** Never returns, and lets the program end. */
    public static native void halt();

    public static native void setExitCode(int code);

    /** In a guard: whether its time-out expires now. The argument is a variable, which loses the time that passes. */
    public static native boolean expires(long nanos);

    /** The running thread polls, so its time stands still for as long as others can go on. */
    public static native void holdTime();

    /** In milliseconds. Each thread has a time of its own. */
    public static native long readTime();

    public static native void passTime(long millis);

    /** Only shows in a trace. */
    public static native void sleep();

    /** A number that looks random and follows from the running thread's own past; 0 in a class initialiser. */
    public static native long draw();

    /** The rest of this step only changes the counts of a barrier, or reads them to learn whether it was the last. */
    public static native void counts();

    /** After {@link #counts}: so many parties join a phase that still lacked {@code unarrived}. */
    public static native void registers(Object barrier, int parties, int unarrived);

    /** After {@link #counts}: a party arrives. */
    public static native void arrives(Object barrier);

    /** Up to {@link #advances}, the thread does what any last arrival would do. */
    public static native void completes(Object barrier);

    public static native void advances(Object barrier);

    /** The guard of this step waits for the barrier to advance, or for the thread to end. */
    public static native void awaits(Object barrier);

    /** The thread goes on from a barrier, which has advanced exactly once since the awaited phase if {@code isNext}. */
    public static native void passes(Object barrier, boolean isNext);

    /** After the last write of a thread. */
    public static native void ends(Thread thread);

    /** The running thread has seen that one end. */
    public static native void joins(Thread thread);

    /** The method is about to return something that depends on the order of arrivals. */
    public static native void revealsOrder();

    /** No single execution can vouch for what happens here. */
    public static native void needsSearch();

    /** A future keeps the exception. It is a warning unless {@link #asks} follows in some execution. */
    public static native void keeps(Throwable failure);

    public static native void asks(Throwable failure);

    /** Writes to the standard output. It is no step, and the text is no part of the state. */
    public static native void print(String text);

    /** Lists a constant among the assumptions of the run. */
    public static native void assume(String text);

    /** The same, for a fixed answer that could change in the real world while a loop waits for it. */
    public static native void standIn(String text);

    /** Ends the run as unsupported. The constant names the feature. */
    public static native Error unsupported(String feature);

    /** Makes {@link #isUsed} true for this constant if any execution might get here. */
    public static native void use(String feature);

    /** A constant, so a program pays only for the bookkeeping that it can observe. */
    public static native boolean isUsed(String feature);

    /** The value of --processors. */
    public static native int processors();

    public static native long seed();

    /** The text of --stdin, or null. */
    public static native String input();

    /** Whether printed text is compared, as by {@code outcomes}. */
    public static native boolean watchesOutput();

    public static native boolean hasEagerTimeouts();

    public static native boolean hasSpuriousWakeups();

    /** Fixed by the class of the object and the place where it was made. */
    public static native int identityHash(Object object);

    /** Whether it is an array, a string or a cached box. */
    public static native boolean lacksFields(Object object);

    /** These give the box that the JVM caches for a value. It is no object of the heap, so it costs no state. */
    public static native Boolean cached(boolean value);

    public static native Byte cached(byte value);

    public static native Character cached(char value);

    public static native Short cached(short value);

    public static native Integer cached(int value);

    public static native Long cached(long value);

    /** Runs the main method or the test. */
    public static native void runProgram(String[] arguments) throws Throwable;
}
