package x10mc;

/** Something to wait at. No class of a program overrides a method of this package. */
public interface Gate {
    /** Runs inside a step, and only reads. The ticket is the waiter's own. */
    boolean isOpen(int ticket);
}
