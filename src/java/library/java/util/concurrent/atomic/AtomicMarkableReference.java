package java.util.concurrent.atomic;

import x10mc.Machine;

public class AtomicMarkableReference<V> {
    private V reference;
    private boolean mark;

    public AtomicMarkableReference(V reference, boolean mark) {
        this.reference = reference;
        this.mark = mark;
    }

    public V getReference() {
        Machine.enter();
        V current = reference;
        Machine.exit();
        return current;
    }

    public boolean isMarked() {
        Machine.enter();
        boolean current = mark;
        Machine.exit();
        return current;
    }

    public V get(boolean[] holder) {
        Machine.enter();
        V current = reference;
        boolean currentMark = mark;
        Machine.exit();
        holder[0] = currentMark;
        return current;
    }

    public void set(V update, boolean newMark) {
        Machine.enter();
        reference = update;
        mark = newMark;
        Machine.exit();
    }

    public boolean compareAndSet(V expected, V update, boolean expectedMark, boolean newMark) {
        Machine.assume(Atomics.STRONG_PAIRS);
        Machine.enter();
        boolean matches = reference == expected && mark == expectedMark;
        if (matches) {
            reference = update;
            mark = newMark;
        }
        Machine.exit();
        return matches;
    }

    public boolean weakCompareAndSet(V expected, V update, boolean expectedMark, boolean newMark) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update, expectedMark, newMark);
    }

    public boolean attemptMark(V expected, boolean newMark) {
        Machine.assume(Atomics.STRONG_PAIRS);
        Machine.enter();
        boolean matches = reference == expected;
        if (matches) {
            mark = newMark;
        }
        Machine.exit();
        return matches;
    }
}
