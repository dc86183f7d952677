package java.util.concurrent.atomic;

import java.io.Serializable;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import x10mc.Machine;

public class AtomicLongArray implements Serializable {
    private final long[] values;

    public AtomicLongArray(int length) {
        values = new long[length];
    }

    public AtomicLongArray(long[] initial) {
        values = initial.clone();
    }

    public final int length() {
        return values.length;
    }

    public final long get(int index) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        long current = values[index];
        Machine.exit();
        return current;
    }

    public final void set(int index, long update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        values[index] = update;
        Machine.exit();
    }

    public final long getAndSet(int index, long update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        long old = values[index];
        values[index] = update;
        Machine.exit();
        return old;
    }

    public final boolean compareAndSet(int index, long expected, long update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        boolean matches = values[index] == expected;
        if (matches) {
            values[index] = update;
        }
        Machine.exit();
        return matches;
    }

    public final long compareAndExchange(int index, long expected, long update) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        long old = values[index];
        if (old == expected) {
            values[index] = update;
        }
        Machine.exit();
        return old;
    }

    public final long getAndAdd(int index, long delta) {
        Atomics.checkIndex(index, values.length);
        Machine.enter();
        long old = values[index];
        values[index] = old + delta;
        Machine.exit();
        return old;
    }

    public final long addAndGet(int index, long delta) {
        return getAndAdd(index, delta) + delta;
    }

    public final long getAndIncrement(int index) {
        return getAndAdd(index, 1);
    }

    public final long getAndDecrement(int index) {
        return getAndAdd(index, -1);
    }

    public final long incrementAndGet(int index) {
        return getAndAdd(index, 1) + 1;
    }

    public final long decrementAndGet(int index) {
        return getAndAdd(index, -1) - 1;
    }

    public final long getAndUpdate(int index, LongUnaryOperator function) {
        while (true) {
            long old = get(index);
            long update = function.applyAsLong(old);
            if (compareAndSet(index, old, update)) {
                return old;
            }
        }
    }

    public final long updateAndGet(int index, LongUnaryOperator function) {
        while (true) {
            long old = get(index);
            long update = function.applyAsLong(old);
            if (compareAndSet(index, old, update)) {
                return update;
            }
        }
    }

    public final long getAndAccumulate(int index, long operand, LongBinaryOperator function) {
        while (true) {
            long old = get(index);
            long update = function.applyAsLong(old, operand);
            if (compareAndSet(index, old, update)) {
                return old;
            }
        }
    }

    public final long accumulateAndGet(int index, long operand, LongBinaryOperator function) {
        while (true) {
            long old = get(index);
            long update = function.applyAsLong(old, operand);
            if (compareAndSet(index, old, update)) {
                return update;
            }
        }
    }

    /** No step, so it races as the read of an ordinary field does. */
    public final long getPlain(int index) {
        return values[index];
    }

    public final void setPlain(int index, long update) {
        values[index] = update;
    }

    public final long getOpaque(int index) {
        Machine.assume(Atomics.STRONG_MODES);
        return get(index);
    }

    public final long getAcquire(int index) {
        Machine.assume(Atomics.STRONG_MODES);
        return get(index);
    }

    public final void lazySet(int index, long update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final void setOpaque(int index, long update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final void setRelease(int index, long update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(index, update);
    }

    public final long compareAndExchangeAcquire(int index, long expected, long update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(index, expected, update);
    }

    public final long compareAndExchangeRelease(int index, long expected, long update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(index, expected, update);
    }

    public final boolean weakCompareAndSet(int index, long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetPlain(int index, long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetVolatile(int index, long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetAcquire(int index, long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(index, expected, update);
    }

    public final boolean weakCompareAndSetRelease(int index, long expected, long update) {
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
