package java.text;

import x10mc.Formats;
import x10mc.Machine;

public abstract class Format implements java.io.Serializable {
    /** The JDK's formats work in their own fields, so threads that share one race. */
    private boolean isWorking;

    Format() {
        Machine.assume(Formats.LOCALE);
    }

    final void work() {
        if (isWorking) {
            throw Machine.unsupported("a format that is used while it is at work");
        }
        isWorking = true;
        isWorking = false;
    }

    public final String format(Object value) {
        return formatAny(value);
    }

    abstract String formatAny(Object value);
}
