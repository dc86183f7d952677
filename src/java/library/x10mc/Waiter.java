package x10mc;

/** One thread in a line, and those that came after it. Only steps may use its fields. */
@Anonymous
public final class Waiter implements Gate {
    private final Turnstile turnstile;
    public final Thread thread;
    public final int request;
    public Waiter next;
    /** It waits for a signal, and not yet for the lock. */
    boolean isAside;

    Waiter(Turnstile turnstile, int request) {
        this.turnstile = turnstile;
        this.request = request;
        thread = Machine.isUsed(Turnstile.INSPECTION) ? Machine.currentThread() : null;
    }

    /** With a ticket other than 0, a signal is enough. */
    @Override
    public boolean isOpen(int ticket) {
        return !isAside && (ticket != 0 || turnstile.admits(request) && turnstile.isTurnOf(this));
    }

    static Waiter with(Waiter first, Waiter newcomer) {
        if (first == null) {
            return newcomer;
        }
        Waiter last = first;
        while (last.next != null) {
            last = last.next;
        }
        last.next = newcomer;
        return first;
    }

    static Waiter without(Waiter first, Waiter leaver) {
        Waiter rest = leaver.next;
        leaver.next = null;
        if (first == leaver) {
            return rest;
        }
        Waiter earlier = first;
        while (earlier.next != leaver) {
            earlier = earlier.next;
        }
        earlier.next = rest;
        return first;
    }

    /** Those whose request is between the bounds. */
    static Thread[] threads(Waiter first, int least, int most) {
        int count = 0;
        for (Waiter waiter = first; waiter != null; waiter = waiter.next) {
            count += waiter.request >= least && waiter.request <= most ? 1 : 0;
        }
        Thread[] threads = new Thread[count];
        int filled = 0;
        for (Waiter waiter = first; waiter != null; waiter = waiter.next) {
            if (waiter.request >= least && waiter.request <= most) {
                threads[filled++] = waiter.thread;
            }
        }
        return threads;
    }
}
