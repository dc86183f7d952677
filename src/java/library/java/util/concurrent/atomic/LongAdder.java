package java.util.concurrent.atomic;

import x10mc.Machine;

public class LongAdder extends Number {
    private long value;

    public LongAdder() { }

    public void add(long delta) {
        Machine.enter();
        value += delta;
        Machine.exit();
    }

    public void increment() {
        add(1);
    }

    public void decrement() {
        add(-1);
    }

    public long sum() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        long current = value;
        Machine.exit();
        return current;
    }

    public void reset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        value = 0;
        Machine.exit();
    }

    public long sumThenReset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        long old = value;
        value = 0;
        Machine.exit();
        return old;
    }

    @Override
    public int intValue() {
        return (int) sum();
    }

    @Override
    public long longValue() {
        return sum();
    }

    @Override
    public float floatValue() {
        return sum();
    }

    @Override
    public double doubleValue() {
        return sum();
    }

    @Override
    public String toString() {
        return String.valueOf(sum());
    }
}
