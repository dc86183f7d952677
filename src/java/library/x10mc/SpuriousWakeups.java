package x10mc;

/** A wait may end for no reason, but need not. A race with a daemon of its own lets the search try both. */
public final class SpuriousWakeups implements Runnable {
    private boolean hasRun;

    private SpuriousWakeups() { }

    /** The time-out with which to make a wait that may wake spuriously. */
    public static long patience(long nanos) {
        if (!Machine.hasSpuriousWakeups()) {
            Machine.assume("no wait ends spuriously (--spurious-wakeups)");
            return nanos;
        }
        SpuriousWakeups chance = new SpuriousWakeups();
        Thread.startForTheMachine(chance, "spurious-wakeup-");
        Machine.enter();
        boolean wakes = !chance.hasRun;
        Machine.exit();
        if (wakes) {
            // A loop of waits would otherwise pile up daemons.
            Machine.enter();
            Machine.when(chance.hasRun);
            Machine.exit();
        }
        return wakes ? 0 : nanos;
    }

    @Named("decides whether a wait ends spuriously")
    @Override
    public void run() {
        Machine.enter();
        hasRun = true;
        Machine.exit();
    }
}
