package java.lang;

/** Unlike the JDK's, it does not make every program that asserts pay for causes that are given later. */
public class AssertionError extends Error {
    private final Throwable reason;

    public AssertionError() {
        reason = null;
    }

    public AssertionError(Object detail) {
        super(String.valueOf(detail));
        reason = detail instanceof Throwable failure ? failure : null;
    }

    public AssertionError(String message, Throwable cause) {
        super(message, cause);
        reason = null;
    }

    public AssertionError(boolean detail) {
        super("" + detail);
        reason = null;
    }

    public AssertionError(char detail) {
        super("" + detail);
        reason = null;
    }

    public AssertionError(int detail) {
        super("" + detail);
        reason = null;
    }

    public AssertionError(long detail) {
        super("" + detail);
        reason = null;
    }

    public AssertionError(float detail) {
        super("" + detail);
        reason = null;
    }

    public AssertionError(double detail) {
        super("" + detail);
        reason = null;
    }

    @Override
    public Throwable getCause() {
        return reason != null ? reason : super.getCause();
    }
}
