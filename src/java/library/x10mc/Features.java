package x10mc;

/** For {@link Machine#use} and {@link Machine#isUsed}. */
public final class Features {
    public static final String INTERRUPTS = "interrupts";
    public static final String NAMES = "thread names";
    public static final String STATES = "thread states";
    public static final String ENDS = "the ends of threads";
    public static final String CENSUS = "the list of threads";
    public static final String HANDLERS = "handlers of uncaught exceptions";
    public static final String DAEMONS = "daemons";
    public static final String MONITORS = "monitors";
    public static final String WAIT_SETS = "wait sets";
    public static final String INHERITED_LOCALS = "inheritable thread locals";

    private Features() { }
}
