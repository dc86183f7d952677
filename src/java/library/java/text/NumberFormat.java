package java.text;

import java.util.Locale;
import x10mc.Machine;

public abstract class NumberFormat extends Format {
    int leastIntegerDigits;
    int leastFractionDigits;
    int mostFractionDigits;
    boolean isGrouped;

    NumberFormat() { }

    public static NumberFormat getInstance() {
        return new DecimalFormat();
    }

    public static NumberFormat getInstance(Locale locale) {
        return getInstance();
    }

    public static NumberFormat getNumberInstance() {
        return getInstance();
    }

    public static NumberFormat getNumberInstance(Locale locale) {
        return getInstance();
    }

    public static NumberFormat getIntegerInstance() {
        return new DecimalFormat("#,##0");
    }

    public static NumberFormat getPercentInstance() {
        return new DecimalFormat("#,##0%");
    }

    public void setMinimumIntegerDigits(int count) {
        leastIntegerDigits = Math.max(0, count);
    }

    public void setMinimumFractionDigits(int count) {
        leastFractionDigits = Math.max(0, count);
        mostFractionDigits = Math.max(mostFractionDigits, leastFractionDigits);
    }

    public void setMaximumFractionDigits(int count) {
        mostFractionDigits = Math.max(0, count);
        leastFractionDigits = Math.min(leastFractionDigits, mostFractionDigits);
    }

    public void setGroupingUsed(boolean on) {
        isGrouped = on;
    }

    public final String format(double value) {
        work();
        return formatReal(value);
    }

    public final String format(long value) {
        work();
        return formatInteger(value);
    }

    @Override
    final String formatAny(Object value) {
        if (value instanceof Double || value instanceof Float) {
            return format(((Number) value).doubleValue());
        }
        if (value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte) {
            return format(((Number) value).longValue());
        }
        if (value instanceof Number) {
            throw Machine.unsupported("a NumberFormat for a number that is no box");
        }
        throw new IllegalArgumentException("Cannot format given Object as a Number");
    }

    abstract String formatReal(double value);

    abstract String formatInteger(long value);
}
