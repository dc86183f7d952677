package java.util.concurrent.atomic;

import java.util.function.LongBinaryOperator;
import x10mc.Machine;

public class LongAccumulator extends Number {
    private final LongBinaryOperator function;
    private final long identity;
    private long value;

    public LongAccumulator(LongBinaryOperator function, long identity) {
        this.function = function;
        this.identity = identity;
        value = identity;
    }

    public void accumulate(long operand) {
        while (true) {
            long old = read();
            if (replaces(old, function.applyAsLong(old, operand))) {
                return;
            }
        }
    }

    private long read() {
        Machine.enter();
        long current = value;
        Machine.exit();
        return current;
    }

    private boolean replaces(long old, long update) {
        Machine.enter();
        boolean matches = value == old;
        if (matches) {
            value = update;
        }
        Machine.exit();
        return matches;
    }

    public long get() {
        Machine.assume(Atomics.ONE_CELL);
        return read();
    }

    public void reset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        value = identity;
        Machine.exit();
    }

    public long getThenReset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        long old = value;
        value = identity;
        Machine.exit();
        return old;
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
