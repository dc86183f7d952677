package java.lang;

import java.io.PrintStream;
import java.io.PrintWriter;
import x10mc.Features;
import x10mc.Machine;
import x10mc.Monitors;

/** What the JDK guards with the monitor is here used in a step, if it can change while the exception is shared. */
public class Throwable implements java.io.Serializable {
    /** The constructors of Error ask, in newer JDKs. */
    static final boolean jfrTracing = false;

    private static final String LATE_CAUSES = "causes that are given later";
    private static final String SUPPRESSION = "suppressed exceptions";

    private final String detailMessage;
    private Throwable cause;
    private final boolean wasMadeWithCause;
    private boolean hasLateCause;
    private final boolean dropsSuppressed;
    /** An array is never changed once it is here. */
    private Throwable[] suppressed;

    public Throwable() {
        this((String) null);
    }

    public Throwable(String message) {
        detailMessage = message;
        wasMadeWithCause = false;
        dropsSuppressed = false;
        fillInStackTrace();
    }

    public Throwable(String message, Throwable cause) {
        this(message, cause, true, true);
    }

    public Throwable(Throwable cause) {
        this(cause == null ? null : cause.toString(), cause);
    }

    protected Throwable(String message, Throwable cause, boolean keepsSuppressed, boolean hasStackTrace) {
        detailMessage = message;
        this.cause = cause;
        wasMadeWithCause = true;
        dropsSuppressed = !keepsSuppressed;
        if (hasStackTrace) {
            fillInStackTrace();
        }
    }

    public String getMessage() {
        return detailMessage;
    }

    public String getLocalizedMessage() {
        return getMessage();
    }

    /** Where the JDK's method is synchronized. Nobody can hold the monitor for long unless the program uses some. */
    private void passMonitor() {
        if (Machine.isUsed(Features.MONITORS) && Machine.isShared(this)) {
            Monitors.enter(this);
            Monitors.exit(this);
        }
    }

    public Throwable getCause() {
        passMonitor();
        if (!Machine.isUsed(LATE_CAUSES) || wasMadeWithCause || !Machine.isShared(this)) {
            return cause;
        }
        Machine.enter();
        Throwable current = cause;
        Machine.exit();
        return current;
    }

    public Throwable initCause(Throwable newCause) {
        Machine.use(LATE_CAUSES);
        passMonitor();
        boolean hadCause;
        if (Machine.isShared(this)) {
            Machine.enter();
            hadCause = offerCause(newCause);
            Machine.exit();
        } else {
            hadCause = offerCause(newCause);
        }
        if (hadCause) {
            String text = newCause == null ? "a null" : newCause.toString();
            throw new IllegalStateException("Can't overwrite cause with " + text, this);
        }
        if (newCause == this) {
            throw new IllegalArgumentException("Self-causation not permitted", this);
        }
        return this;
    }

    private boolean offerCause(Throwable newCause) {
        boolean hadCause = wasMadeWithCause || hasLateCause;
        if (!hadCause && newCause != this) {
            cause = newCause;
            hasLateCause = true;
        }
        return hadCause;
    }

    public final void addSuppressed(Throwable other) {
        Machine.use(SUPPRESSION);
        passMonitor();
        if (other == this) {
            throw new IllegalArgumentException("Self-suppression not permitted", other);
        }
        if (other == null) {
            throw new NullPointerException("Cannot suppress a null exception.");
        }
        if (dropsSuppressed) {
            return;
        }
        if (Machine.isShared(this)) {
            Machine.enter();
            suppress(other);
            Machine.exit();
        } else {
            suppress(other);
        }
    }

    private void suppress(Throwable other) {
        Throwable[] more = copyOfSuppressed(1);
        more[more.length - 1] = other;
        suppressed = more;
    }

    private Throwable[] copyOfSuppressed(int room) {
        int count = suppressed == null ? 0 : suppressed.length;
        Throwable[] copy = new Throwable[count + room];
        for (int i = 0; i < count; i++) {
            copy[i] = suppressed[i];
        }
        return copy;
    }

    public final Throwable[] getSuppressed() {
        passMonitor();
        if (!Machine.isUsed(SUPPRESSION) || !Machine.isShared(this)) {
            return copyOfSuppressed(0);
        }
        Machine.enter();
        Throwable[] copy = copyOfSuppressed(0);
        Machine.exit();
        return copy;
    }

    public Throwable fillInStackTrace() {
        passMonitor();
        return this;
    }

    public StackTraceElement[] getStackTrace() {
        passMonitor();
        Machine.assume("stack traces are empty");
        return new StackTraceElement[0];
    }

    public void setStackTrace(StackTraceElement[] trace) {
        passMonitor();
        Machine.assume("stack traces are empty");
        java.util.Objects.requireNonNull(trace);
    }

    public void printStackTrace() {
        printStackTrace(System.err);
    }

    public void printStackTrace(PrintStream stream) {
        if (stream != System.err) {
            Machine.assume("stack traces are empty");
        }
        stream.print(describe("", "", null));
    }

    public void printStackTrace(PrintWriter writer) {
        Machine.assume("stack traces are empty");
        writer.println(describe("", "", null).stripTrailing());
    }

    /** The exceptions whose description has led to the present one. */
    private static final class Path {
        final Throwable last;
        final Path before;

        Path(Throwable last, Path before) {
            this.last = last;
            this.before = before;
        }
    }

    private String describe(String indent, String caption, Path before) {
        for (Path path = before; path != null; path = path.before) {
            if (path.last == this) {
                return indent + caption + "[CIRCULAR REFERENCE: " + toString() + "]\n";
            }
        }
        Path path = new Path(this, before);
        String text = indent + caption + toString() + "\n";
        if (Machine.isUsed(SUPPRESSION)) {
            for (Throwable other : getSuppressed()) {
                text += other.describe(indent + "\t", "Suppressed: ", path);
            }
        }
        Throwable reason = getCause();
        return reason == null ? text : text + reason.describe(indent, "Caused by: ", path);
    }

    @Override
    public String toString() {
        String message = getLocalizedMessage();
        return message == null ? getClass().getName() : getClass().getName() + ": " + message;
    }
}
