package x10mc;

/** One thread that waits to be notified, and those that came before it. Only steps may use its fields. */
@Anonymous
public final class WaitSet implements Gate {
    static final int WAITING = 0;
    /** A notify lets this waiter or another take it. */
    static final int OFFERED = 1;
    static final int WOKEN = 2;

    WaitSet earlier;
    int state;

    @Override
    public boolean isOpen(int ticket) {
        return state != WAITING;
    }

    static void setAll(WaitSet latest, int state) {
        for (WaitSet waiter = latest; waiter != null; waiter = waiter.earlier) {
            waiter.state = state;
        }
    }

    static WaitSet without(WaitSet latest, WaitSet leaver) {
        WaitSet rest = leaver.earlier;
        leaver.earlier = null;
        if (latest == leaver) {
            return rest;
        }
        WaitSet later = latest;
        while (later.earlier != leaver) {
            later = later.earlier;
        }
        later.earlier = rest;
        return latest;
    }
}
