package x10mc;

/** Sorts primitives of every type, by way of longs that are in the same order. */
public final class Sorting {
    private Sorting() { }

    public static long key(double value) {
        return flipped(Double.doubleToLongBits(value));
    }

    public static double real(long key) {
        return Double.longBitsToDouble(flipped(key));
    }

    private static long flipped(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    public static void sort(long[] keys) {
        sort(keys.clone(), keys, 0, keys.length);
    }

    /** Both arrays start with the same keys in the range, and take turns to hold the halves. */
    private static void sort(long[] spare, long[] keys, int from, int to) {
        if (to - from < 2) {
            return;
        }
        int middle = from + to >>> 1;
        sort(keys, spare, from, middle);
        sort(keys, spare, middle, to);
        int left = from;
        int right = middle;
        for (int i = from; i < to; i++) {
            keys[i] = right == to || left < middle && spare[left] <= spare[right] ? spare[left++] : spare[right++];
        }
    }
}
