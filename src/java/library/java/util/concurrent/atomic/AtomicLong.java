package java.util.concurrent.atomic;

import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import x10mc.Machine;

public class AtomicLong extends Number {
    private long value;

    public AtomicLong() { }

    public AtomicLong(long initial) {
        value = initial;
    }

    public final long get() {
        Machine.enter();
        long current = value;
        Machine.exit();
        return current;
    }

    public final void set(long update) {
        Machine.enter();
        value = update;
        Machine.exit();
    }

    public final long getAndSet(long update) {
        Machine.enter();
        long old = value;
        value = update;
        Machine.exit();
        return old;
    }

    public final boolean compareAndSet(long expected, long update) {
        Machine.enter();
        boolean matches = value == expected;
        if (matches) {
            value = update;
        }
        Machine.exit();
        return matches;
    }

    public final long compareAndExchange(long expected, long update) {
        Machine.enter();
        long old = value;
        if (old == expected) {
            value = update;
        }
        Machine.exit();
        return old;
    }

    public final long getAndAdd(long delta) {
        Machine.enter();
        long old = value;
        value = old + delta;
        Machine.exit();
        return old;
    }

    public final long addAndGet(long delta) {
        return getAndAdd(delta) + delta;
    }

    public final long getAndIncrement() {
        return getAndAdd(1);
    }

    public final long getAndDecrement() {
        return getAndAdd(-1);
    }

    public final long incrementAndGet() {
        return getAndAdd(1) + 1;
    }

    public final long decrementAndGet() {
        return getAndAdd(-1) - 1;
    }

    public final long getAndUpdate(LongUnaryOperator function) {
        while (true) {
            long old = get();
            long update = function.applyAsLong(old);
            if (compareAndSet(old, update)) {
                return old;
            }
        }
    }

    public final long updateAndGet(LongUnaryOperator function) {
        while (true) {
            long old = get();
            long update = function.applyAsLong(old);
            if (compareAndSet(old, update)) {
                return update;
            }
        }
    }

    public final long getAndAccumulate(long operand, LongBinaryOperator function) {
        while (true) {
            long old = get();
            long update = function.applyAsLong(old, operand);
            if (compareAndSet(old, update)) {
                return old;
            }
        }
    }

    public final long accumulateAndGet(long operand, LongBinaryOperator function) {
        while (true) {
            long old = get();
            long update = function.applyAsLong(old, operand);
            if (compareAndSet(old, update)) {
                return update;
            }
        }
    }

    /** No step, so it races as the read of an ordinary field does. */
    public final long getPlain() {
        return value;
    }

    public final void setPlain(long update) {
        value = update;
    }

    public final long getOpaque() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final long getAcquire() {
        Machine.assume(Atomics.STRONG_MODES);
        return get();
    }

    public final void lazySet(long update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setOpaque(long update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final void setRelease(long update) {
        Machine.assume(Atomics.STRONG_MODES);
        set(update);
    }

    public final long compareAndExchangeAcquire(long expected, long update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public final long compareAndExchangeRelease(long expected, long update) {
        Machine.assume(Atomics.STRONG_MODES);
        return compareAndExchange(expected, update);
    }

    public final boolean weakCompareAndSet(long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetPlain(long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetVolatile(long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetAcquire(long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    public final boolean weakCompareAndSetRelease(long expected, long update) {
        Machine.assume(Atomics.STRONG_SWAPS);
        return compareAndSet(expected, update);
    }

    @Override
    public int intValue() {
        return (int) get();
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
