package java.util.concurrent.atomic;

import x10mc.Machine;

public class AtomicStampedReference<V> {
    private V reference;
    private int stamp;

    public AtomicStampedReference(V reference, int stamp) {
        this.reference = reference;
        this.stamp = stamp;
    }

    public V getReference() {
        Machine.enter();
        V current = reference;
        Machine.exit();
        return current;
    }

    public int getStamp() {
        Machine.enter();
        int current = stamp;
        Machine.exit();
        return current;
    }

    public V get(int[] holder) {
        Machine.enter();
        V current = reference;
        int currentStamp = stamp;
        Machine.exit();
        holder[0] = currentStamp;
        return current;
    }

    public void set(V update, int newStamp) {
        Machine.enter();
        reference = update;
        stamp = newStamp;
        Machine.exit();
    }

    public boolean compareAndSet(V expected, V update, int expectedStamp, int newStamp) {
        Machine.assume(Atomics.STRONG_PAIRS);
        Machine.enter();
        boolean matches = reference == expected && stamp == expectedStamp;
        if (matches) {
            reference = update;
            stamp = newStamp;
        }
        Machine.exit();
        return matches;
    }

    public boolean weakCompareAndSet(V expected, V update, int expectedStamp, int newStamp) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update, expectedStamp, newStamp);
    }

    public boolean attemptStamp(V expected, int newStamp) {
        Machine.assume(Atomics.STRONG_PAIRS);
        Machine.enter();
        boolean matches = reference == expected;
        if (matches) {
            stamp = newStamp;
        }
        Machine.exit();
        return matches;
    }
}
