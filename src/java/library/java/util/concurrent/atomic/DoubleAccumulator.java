package java.util.concurrent.atomic;

import java.util.function.DoubleBinaryOperator;
import x10mc.Machine;

public class DoubleAccumulator extends Number {
    private final DoubleBinaryOperator function;
    private final double identity;
    private double value;

    public DoubleAccumulator(DoubleBinaryOperator function, double identity) {
        this.function = function;
        this.identity = identity;
        value = identity;
    }

    public void accumulate(double operand) {
        while (true) {
            double old = read();
            if (replaces(old, function.applyAsDouble(old, operand))) {
                return;
            }
        }
    }

    private double read() {
        Machine.enter();
        double current = value;
        Machine.exit();
        return current;
    }

    private boolean replaces(double old, double update) {
        Machine.enter();
        boolean matches = Double.doubleToRawLongBits(value) == Double.doubleToRawLongBits(old);
        if (matches) {
            value = update;
        }
        Machine.exit();
        return matches;
    }

    public double get() {
        Machine.assume(Atomics.ONE_CELL);
        return read();
    }

    public void reset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        value = identity;
        Machine.exit();
    }

    public double getThenReset() {
        Machine.assume(Atomics.ONE_CELL);
        Machine.enter();
        double old = value;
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
        return (long) get();
    }

    @Override
    public float floatValue() {
        return (float) get();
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
