package java.security;

/** There is no security manager. */
@SuppressWarnings("removal")
public final class AccessController {
    private AccessController() { }

    public static <T> T doPrivileged(PrivilegedAction<T> action) {
        return action.run();
    }

    public static <T> T doPrivileged(PrivilegedExceptionAction<T> action) throws PrivilegedActionException {
        try {
            return action.run();
        } catch (RuntimeException failure) {
            throw failure;
        } catch (Exception failure) {
            throw new PrivilegedActionException(failure);
        }
    }
}
