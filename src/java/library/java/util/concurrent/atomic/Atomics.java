package java.util.concurrent.atomic;

/** What the atomic variables have in common. */
final class Atomics {
    static final String STRONG_MODES = "lazySet and the opaque, acquire and release modes act as volatile accesses";
    static final String STRONG_SWAPS = "weakCompareAndSet never fails spuriously, and orders other accesses";
    static final String STRONG_PAIRS = "an update of a stamped or markable reference never fails spuriously";
    static final String ONE_CELL = "an adder or accumulator is read and reset in one step";

    private Atomics() { }

    static void checkIndex(int index, int length) {
        if (index < 0 || index >= length) {
            throw new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
        }
    }
}
