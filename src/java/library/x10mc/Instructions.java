package x10mc;

/** What the JVM's instructions do beyond the machine's. The linker calls these by name. */
public final class Instructions {
    private Instructions() { }

    /** Why a class could not be initialised. */
    static final class Failure {
        final String className;
        final Throwable cause;
        final Thread initializer = Machine.currentThread();
        boolean isTold;

        Failure(String className, Throwable cause) {
            this.className = className;
            this.cause = cause;
        }
    }

    /** An IllegalStateException that counts as a clock error. */
    @Named("java.lang.IllegalStateException")
    public static final class PhaserMisuse extends IllegalStateException {
        public PhaserMisuse(String message) {
            super(message);
        }
    }

    static void nullPointer(Object first, Object second) {
        throw new NullPointerException();
    }

    static void divideByZero(Object first, Object second) {
        throw new ArithmeticException("/ by zero");
    }

    static void outOfBounds(long index, long length) {
        throw new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
    }

    static void negativeSize(int size, Object second) {
        throw new NegativeArraySizeException("" + size);
    }

    static void impossible(Object first, Object second) {
        throw Machine.unsupported("an instruction that is not Java's");
    }

    static Failure failure(String className, Throwable cause) {
        return new Failure(className, cause);
    }

    static void initializerFailed(Failure failure, Object second) {
        if (failure.initializer != Machine.currentThread() || failure.isTold) {
            throw new NoClassDefFoundError("Could not initialize class " + failure.className);
        }
        failure.isTold = true;
        throw failure.cause instanceof Error error ? error : new ExceptionInInitializerError(failure.cause);
    }

    static void badCast(String actual, String wanted) {
        throw new ClassCastException("class " + actual + " cannot be cast to class " + wanted);
    }

    static void badStore(String actual) {
        throw new ArrayStoreException(actual);
    }

    static void expectedException(String name) {
        throw new AssertionError("Expected exception: " + name);
    }

    static void refuseNegative(int size) {
        if (size < 0) {
            negativeSize(size, null);
        }
    }

    static int compareLongs(long left, long right) {
        return left < right ? -1 : left == right ? 0 : 1;
    }

    static int compareReals(double left, double right, int unordered) {
        return left < right ? -1 : left == right ? 0 : left > right ? 1 : unordered;
    }

    /** A label of a switch on patterns that is a string or a number. */
    static boolean matches(Object value, Object label) {
        if (label instanceof Integer number) {
            return value instanceof Number other && other.intValue() == number
                || value instanceof Character letter && letter == (int) number;
        }
        return label.equals(value);
    }

    static boolean isCalled(Enum<?> constant, String name) {
        return constant.name().equals(name);
    }
}
