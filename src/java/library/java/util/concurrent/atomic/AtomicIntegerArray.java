package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import x10mc.Machine;

public class AtomicIntegerArray implements Serializable {
    private final int[] values;

    public AtomicIntegerArray(int length) {
        values = new int[length];
    }

    public AtomicIntegerArray(int[] initial) {
        values = initial.clone();
    }

    public final int length() {
        return values.length;
    }

    public final int get(int index) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        int current = values[index];
        Machine.exit();
        return current;
    }

    public final void set(int index, int update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        values[index] = update;
        Machine.exit();
    }

    public final int getAndSet(int index, int update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        int old = values[index];
        values[index] = update;
        Machine.exit();
        return old;
    }

    public final boolean compareAndSet(int index, int expected, int update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        boolean matches = values[index] == expected;
        if (matches) {
            values[index] = update;
        }
        Machine.exit();
        return matches;
    }

    public final int compareAndExchange(int index, int expected, int update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        int old = values[index];
        if (old == expected) {
            values[index] = update;
        }
        Machine.exit();
        return old;
    }

    public final int getAndAdd(int index, int delta) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        int old = values[index];
        values[index] = old + delta;
        Machine.exit();
        return old;
    }

    public final int addAndGet(int index, int delta) {
        return getAndAdd(index, delta) + delta;
    }

    public final int getAndIncrement(int index) {
        return getAndAdd(index, 1);
    }

    public final int getAndDecrement(int index) {
        return getAndAdd(index, -1);
    }

    public final int incrementAndGet(int index) {
        return getAndAdd(index, 1) + 1;
    }

    public final int decrementAndGet(int index) {
        return getAndAdd(index, -1) - 1;
    }

    public final int getAndUpdate(int index, IntUnaryOperator function) {
        while (true) {
            int old = get(index);
            int update = function.applyAsInt(old);
            if (compareAndSet(index, old, update)) {
                return old;
            }
        }
    }

    public final int updateAndGet(int index, IntUnaryOperator function) {
        while (true) {
            int old = get(index);
            int update = function.applyAsInt(old);
            if (compareAndSet(index, old, update)) {
                return update;
            }
        }
    }

    public final int getAndAccumulate(int index, int operand, IntBinaryOperator function) {
        while (true) {
            int old = get(index);
            int update = function.applyAsInt(old, operand);
            if (compareAndSet(index, old, update)) {
                return old;
            }
        }
    }

    public final int accumulateAndGet(int index, int operand, IntBinaryOperator function) {
        while (true) {
            int old = get(index);
            int update = function.applyAsInt(old, operand);
            if (compareAndSet(index, old, update)) {
                return update;
            }
        }
    }

    /** No step, so it races as the read of an ordinary field does. */
    public final int getPlain(int index) {
        return values[index];
    }

    public final void setPlain(int index, int update) {
        values[index] = update;
    }

    public final int getOpaque(int index) {
        Machine.assume(Atomics.STRONG_MODES);
        return get(index);
    }

    public final int getAcquire(int index) {
        Machine.assume(Atomics.STRONG_MODES);
        return get(index);
    }

    public final void lazySet(int index, int update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final void setOpaque(int index, int update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final void setRelease(int index, int update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final int compareAndExchangeAcquire(int index, int expected, int update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(index, expected, update);
    }

    public final int compareAndExchangeRelease(int index, int expected, int update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(index, expected, update);
    }

    public final boolean weakCompareAndSet(int index, int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetPlain(int index, int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetVolatile(int index, int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetAcquire(int index, int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetRelease(int index, int expected, int update) {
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
