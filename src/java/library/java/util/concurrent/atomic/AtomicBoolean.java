package java.util.concurrent.atomic;

import java.io.Serializable;
import x10mc.Machine;

public class AtomicBoolean implements Serializable {
    private boolean value;

    public AtomicBoolean() { }

    public AtomicBoolean(boolean initial) {
        value = initial;
    }

    public final boolean get() {
        Machine.enter();
        boolean current = value;
        Machine.exit();
        return current;
    }

    public final void set(boolean update) {
        Machine.enter();
        value = update;
        Machine.exit();
    }

    public final boolean getAndSet(boolean update) {
        Machine.enter();
        boolean old = value;
        value = update;
        Machine.exit();
        return old;
    }

    public final boolean compareAndSet(boolean expected, boolean update) {
        Machine.enter();
        boolean matches = value == expected;
        if (matches) {
            value = update;
        }
        Machine.exit();
        return matches;
    }

    public final boolean compareAndExchange(boolean expected, boolean update) {
        Machine.enter();
        boolean old = value;
        if (old == expected) {
            value = update;
        }
        Machine.exit();
        return old;
    }

    /** No step, so it races as the read of an ordinary field does. */
    public final boolean getPlain() {
        return value;
    }

    public final void setPlain(boolean update) {
        value = update;
    }

    public final boolean getOpaque() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final boolean getAcquire() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final void lazySet(boolean update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setOpaque(boolean update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setRelease(boolean update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final boolean compareAndExchangeAcquire(boolean expected, boolean update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public final boolean compareAndExchangeRelease(boolean expected, boolean update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public boolean weakCompareAndSet(boolean expected, boolean update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public boolean weakCompareAndSetPlain(boolean expected, boolean update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetVolatile(boolean expected, boolean update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetAcquire(boolean expected, boolean update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetRelease(boolean expected, boolean update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    @Override
    public String toString() {
        return String.valueOf(get());
    }
}
