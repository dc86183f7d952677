package x10mc;

/** What most callers make of the result of {@link Waits#await}. */
public final class Outcomes {
    private Outcomes() { }

    /** Ends the step unless it gives true. */
    public static boolean isOpen(int outcome) throws InterruptedException {
        if (outcome == Waits.OPEN) {
            return true;
        }
        Machine.exit();
        if (Machine.isUsed(Features.INTERRUPTS) && outcome == Waits.INTERRUPTED) {
            throw new InterruptedException();
        }
        return false;
    }

    /** A whole wait, with nothing else in its step. */
    public static boolean opens(Gate gate, int ticket, long nanos) throws InterruptedException {
        if (!isOpen(Waits.await(gate, ticket, true, nanos))) {
            return false;
        }
        Machine.exit();
        return true;
    }
}
