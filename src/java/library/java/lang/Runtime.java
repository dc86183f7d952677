package java.lang;

import x10mc.Anonymous;
import x10mc.Machine;
import x10mc.Named;

@Anonymous
public class Runtime {
    private static final Runtime ONLY = new Runtime();
    private static final long MEMORY = 1L << 30;

    private boolean isStopping;

    private Runtime() { }

    public static Runtime getRuntime() {
        return ONLY;
    }

    /** The first caller decides the exit code, and the others wait for ever. */
    @Named("is about to exit")
    static void stop(int code) {
        Runtime runtime = ONLY;
        Machine.enter();
        Machine.when(!runtime.isStopping);
        runtime.isStopping = true;
        Machine.exit();
        Machine.setExitCode(code);
        Machine.halt();
    }

    public void exit(int code) {
        stop(code);
    }

    public void halt(int code) {
        stop(code);
    }

    public int availableProcessors() {
        return Machine.processors();
    }

    public long maxMemory() {
        return totalMemory();
    }

    public long totalMemory() {
        Machine.standIn("the heap has 1 GiB, of which half is free");
        return MEMORY;
    }

    public long freeMemory() {
        return totalMemory() / 2;
    }

    public void gc() {
        System.gc();
    }

    public void runFinalization() {
        System.gc();
    }

    public void addShutdownHook(Thread hook) {
        throw Machine.unsupported("shutdown hooks");
    }
}
