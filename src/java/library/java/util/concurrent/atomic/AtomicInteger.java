package java.util.concurrent.atomic;

import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import x10mc.Machine;

public class AtomicInteger extends Number {
    private int value;

    public AtomicInteger() { }

    public AtomicInteger(int initial) {
        value = initial;
    }

    public final int get() {
        Machine.enter();
        int current = value;
        Machine.exit();
        return current;
    }

    public final void set(int update) {
        Machine.enter();
        value = update;
        Machine.exit();
    }

    public final int getAndSet(int update) {
        Machine.enter();
        int old = value;
        value = update;
        Machine.exit();
        return old;
    }

    public final boolean compareAndSet(int expected, int update) {
        Machine.enter();
        boolean matches = value == expected;
        if (matches) {
            value = update;
        }
        Machine.exit();
        return matches;
    }

    public final int compareAndExchange(int expected, int update) {
        Machine.enter();
        int old = value;
        if (old == expected) {
            value = update;
        }
        Machine.exit();
        return old;
    }

    public final int getAndAdd(int delta) {
        Machine.enter();
        int old = value;
        value = old + delta;
        Machine.exit();
        return old;
    }

    public final int addAndGet(int delta) {
        return getAndAdd(delta) + delta;
    }

    public final int getAndIncrement() {
        return getAndAdd(1);
    }

    public final int getAndDecrement() {
        return getAndAdd(-1);
    }

    public final int incrementAndGet() {
        return getAndAdd(1) + 1;
    }

    public final int decrementAndGet() {
        return getAndAdd(-1) - 1;
    }

    public final int getAndUpdate(IntUnaryOperator function) {
        while (true) {
            int old = get();
            int update = function.applyAsInt(old);
            if (compareAndSet(old, update)) {
                return old;
            }
        }
    }

    public final int updateAndGet(IntUnaryOperator function) {
        while (true) {
            int old = get();
            int update = function.applyAsInt(old);
            if (compareAndSet(old, update)) {
                return update;
            }
        }
    }

    public final int getAndAccumulate(int operand, IntBinaryOperator function) {
        while (true) {
            int old = get();
            int update = function.applyAsInt(old, operand);
            if (compareAndSet(old, update)) {
                return old;
            }
        }
    }

    public final int accumulateAndGet(int operand, IntBinaryOperator function) {
        while (true) {
            int old = get();
            int update = function.applyAsInt(old, operand);
            if (compareAndSet(old, update)) {
                return update;
            }
        }
    }

    /** No step, so it races as the read of an ordinary field does. */
    public final int getPlain() {
        return value;
    }

    public final void setPlain(int update) {
        value = update;
    }

    public final int getOpaque() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final int getAcquire() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final void lazySet(int update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setOpaque(int update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setRelease(int update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final int compareAndExchangeAcquire(int expected, int update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public final int compareAndExchangeRelease(int expected, int update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public final boolean weakCompareAndSet(int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetPlain(int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetVolatile(int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetAcquire(int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetRelease(int expected, int update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    @Override
    public int intValue() {
        return get();
    }

    @Override
    public long longValue() {
        return get();
    }

    @Override
    public float floatValue() {
        return get();
    }

    @Override
    public double doubleValue() {
        return get();
    }

    @Override
    public String toString() {
        return String.valueOf(get());
    }
}
