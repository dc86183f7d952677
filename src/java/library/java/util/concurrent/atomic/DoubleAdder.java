package java.util.concurrent.atomic;

import x10mc.Machine;

public class DoubleAdder extends Number {
    private double value;

    public DoubleAdder() { }

    public void add(double delta) {
        Machine.enter();
        value += delta;
        Machine.exit();
    }

    public double sum() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        double current = value;
        Machine.exit();
        return current;
    }

    public void reset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        value = 0;
        Machine.exit();
    }

    public double sumThenReset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        double old = value;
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
        return (long) sum();
    }

    @Override
    public float floatValue() {
        return (float) sum();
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
