package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import x10mc.Machine;

public class AtomicReference<V> implements Serializable {
    private V value;

    public AtomicReference() { }

    public AtomicReference(V initial) {
        value = initial;
    }

    public final V get() {
        Machine.enter();
        V current = value;
        Machine.exit();
        return current;
    }

    public final void set(V update) {
        Machine.enter();
        value = update;
        Machine.exit();
    }

    public final V getAndSet(V update) {
        Machine.enter();
        V old = value;
        value = update;
        Machine.exit();
        return old;
    }

    public final boolean compareAndSet(V expected, V update) {
        Machine.enter();
        boolean matches = value == expected;
        if (matches) {
            value = update;
        }
        Machine.exit();
        return matches;
    }

    public final V compareAndExchange(V expected, V update) {
        Machine.enter();
        V old = value;
        if (old == expected) {
            value = update;
        }
        Machine.exit();
        return old;
    }

    public final V getAndUpdate(UnaryOperator<V> function) {
        while (true) {
            V old = get();
            V update = function.apply(old);
            if (compareAndSet(old, update)) {
                return old;
            }
        }
    }

    public final V updateAndGet(UnaryOperator<V> function) {
        while (true) {
            V old = get();
            V update = function.apply(old);
            if (compareAndSet(old, update)) {
                return update;
            }
        }
    }

    public final V getAndAccumulate(V operand, BinaryOperator<V> function) {
        while (true) {
            V old = get();
            V update = function.apply(old, operand);
            if (compareAndSet(old, update)) {
                return old;
            }
        }
    }

    public final V accumulateAndGet(V operand, BinaryOperator<V> function) {
        while (true) {
            V old = get();
            V update = function.apply(old, operand);
            if (compareAndSet(old, update)) {
                return update;
            }
        }
    }

    /** No step, so it races as the read of an ordinary field does. */
    public final V getPlain() {
        return value;
    }

    public final void setPlain(V update) {
        value = update;
    }

    public final V getOpaque() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final V getAcquire() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final void lazySet(V update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setOpaque(V update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setRelease(V update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final V compareAndExchangeAcquire(V expected, V update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public final V compareAndExchangeRelease(V expected, V update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public final boolean weakCompareAndSet(V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetPlain(V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetVolatile(V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetAcquire(V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetRelease(V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    @Override
    public String toString() {
        return String.valueOf(get());
    }
}
