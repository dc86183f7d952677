package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import x10mc.Machine;

public class AtomicReferenceArray<V> implements Serializable {
    private final V[] values;

    @SuppressWarnings("unchecked")
    public AtomicReferenceArray(int length) {
        values = (V[]) new Object[length];
    }

    @SuppressWarnings("unchecked")
    public AtomicReferenceArray(V[] initial) {
        Object[] copy = new Object[initial.length];
        System.arraycopy(initial, 0, copy, 0, copy.length);
        values = (V[]) copy;
    }

    public final int length() {
        return values.length;
    }

    public final V get(int index) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        V current = values[index];
        Machine.exit();
        return current;
    }

    public final void set(int index, V update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        values[index] = update;
        Machine.exit();
    }

    public final V getAndSet(int index, V update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        V old = values[index];
        values[index] = update;
        Machine.exit();
        return old;
    }

    public final boolean compareAndSet(int index, V expected, V update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        boolean matches = values[index] == expected;
        if (matches) {
            values[index] = update;
        }
        Machine.exit();
        return matches;
    }

    public final V compareAndExchange(int index, V expected, V update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        V old = values[index];
        if (old == expected) {
            values[index] = update;
        }
        Machine.exit();
        return old;
    }

    public final V getAndUpdate(int index, UnaryOperator<V> function) {
        while (true) {
            V old = get(index);
            V update = function.apply(old);
            if (compareAndSet(index, old, update)) {
                return old;
            }
        }
    }

    public final V updateAndGet(int index, UnaryOperator<V> function) {
        while (true) {
            V old = get(index);
            V update = function.apply(old);
            if (compareAndSet(index, old, update)) {
                return update;
            }
        }
    }

    public final V getAndAccumulate(int index, V operand, BinaryOperator<V> function) {
        while (true) {
            V old = get(index);
            V update = function.apply(old, operand);
            if (compareAndSet(index, old, update)) {
                return old;
            }
        }
    }

    public final V accumulateAndGet(int index, V operand, BinaryOperator<V> function) {
        while (true) {
            V old = get(index);
            V update = function.apply(old, operand);
            if (compareAndSet(index, old, update)) {
                return update;
            }
        }
    }

    /** No step, so it races as the read of an ordinary field does. */
    public final V getPlain(int index) {
        return values[index];
    }

    public final void setPlain(int index, V update) {
        values[index] = update;
    }

    public final V getOpaque(int index) {
        Machine.assume(Atomics.STRONG_MODES);
        return get(index);
    }

    public final V getAcquire(int index) {
        Machine.assume(Atomics.STRONG_MODES);
        return get(index);
    }

    public final void lazySet(int index, V update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final void setOpaque(int index, V update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final void setRelease(int index, V update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final V compareAndExchangeAcquire(int index, V expected, V update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(index, expected, update);
    }

    public final V compareAndExchangeRelease(int index, V expected, V update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(index, expected, update);
    }

    public final boolean weakCompareAndSet(int index, V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetPlain(int index, V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetVolatile(int index, V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetAcquire(int index, V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetRelease(int index, V expected, V update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    @Override
    public String toString() {
        String text = "[";
        for (int i = 0; i < values.length; i++) {
            text += (i == 0 ? "" : ", ") + get(i);
        }
        return text + "]";
    }
}
