package java.util;

import x10mc.Sorting;

/** No code of the program runs while primitives are sorted, so it cannot tell how many threads do it. */
final class ArraysPatch {
    private ArraysPatch() { }

    @SuppressWarnings("unchecked")
    static <T> T[] copyOf(T[] original, int length) {
        return filled((T[]) original.x10mcArrayOf(length), original, 0);
    }

    @SuppressWarnings("unchecked")
    static <T, U> T[] copyOf(U[] original, int length, Class<? extends T[]> type) {
        return filled((T[]) type.x10mcNewArray(length), original, 0);
    }

    @SuppressWarnings("unchecked")
    static <T> T[] copyOfRange(T[] original, int from, int to) {
        Objects.requireNonNull(original);
        return filled((T[]) original.x10mcArrayOf(lengthOf(from, to)), original, from);
    }

    @SuppressWarnings("unchecked")
    static <T, U> T[] copyOfRange(U[] original, int from, int to, Class<? extends T[]> type) {
        return filled((T[]) type.x10mcNewArray(lengthOf(from, to)), original, from);
    }

    private static int lengthOf(int from, int to) {
        if (to - from < 0) {
            throw new IllegalArgumentException(from + " > " + to);
        }
        return to - from;
    }

    private static <T> T[] filled(T[] copy, Object[] original, int from) {
        System.arraycopy(original, from, copy, 0, Math.min(original.length - from, copy.length));
        return copy;
    }

    static void sort(byte[] array) {
        sort(array, 0, array.length);
    }

    static void sort(byte[] array, int from, int to) {
        Arrays.rangeCheck(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        Sorting.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != array[from + i]) {
                array[from + i] = (byte) keys[i];
            }
        }
    }

    static void parallelSort(byte[] array) {
        sort(array);
    }

    static void parallelSort(byte[] array, int from, int to) {
        sort(array, from, to);
    }

    static void sort(char[] array) {
        sort(array, 0, array.length);
    }

    static void sort(char[] array, int from, int to) {
        Arrays.rangeCheck(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        Sorting.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != array[from + i]) {
                array[from + i] = (char) keys[i];
            }
        }
    }

    static void parallelSort(char[] array) {
        sort(array);
    }

    static void parallelSort(char[] array, int from, int to) {
        sort(array, from, to);
    }

    static void sort(short[] array) {
        sort(array, 0, array.length);
    }

    static void sort(short[] array, int from, int to) {
        Arrays.rangeCheck(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        Sorting.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != array[from + i]) {
                array[from + i] = (short) keys[i];
            }
        }
    }

    static void parallelSort(short[] array) {
        sort(array);
    }

    static void parallelSort(short[] array, int from, int to) {
        sort(array, from, to);
    }

    static void sort(int[] array) {
        sort(array, 0, array.length);
    }

    static void sort(int[] array, int from, int to) {
        Arrays.rangeCheck(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        Sorting.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != array[from + i]) {
                array[from + i] = (int) keys[i];
            }
        }
    }

    static void parallelSort(int[] array) {
        sort(array);
    }

    static void parallelSort(int[] array, int from, int to) {
        sort(array, from, to);
    }

    static void sort(long[] array) {
        sort(array, 0, array.length);
    }

    static void sort(long[] array, int from, int to) {
        Arrays.rangeCheck(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = array[from + i];
        }
        Sorting.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != array[from + i]) {
                array[from + i] = keys[i];
            }
        }
    }

    static void parallelSort(long[] array) {
        sort(array);
    }

    static void parallelSort(long[] array, int from, int to) {
        sort(array, from, to);
    }

    static void sort(float[] array) {
        sort(array, 0, array.length);
    }

    static void sort(float[] array, int from, int to) {
        Arrays.rangeCheck(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = Sorting.key(array[from + i]);
        }
        Sorting.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != Sorting.key(array[from + i])) {
                array[from + i] = (float) Sorting.real(keys[i]);
            }
        }
    }

    static void parallelSort(float[] array) {
        sort(array);
    }

    static void parallelSort(float[] array, int from, int to) {
        sort(array, from, to);
    }

    static void sort(double[] array) {
        sort(array, 0, array.length);
    }

    static void sort(double[] array, int from, int to) {
        Arrays.rangeCheck(array.length, from, to);
        long[] keys = new long[to - from];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = Sorting.key(array[from + i]);
        }
        Sorting.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] != Sorting.key(array[from + i])) {
                array[from + i] = Sorting.real(keys[i]);
            }
        }
    }

    static void parallelSort(double[] array) {
        sort(array);
    }

    static void parallelSort(double[] array, int from, int to) {
        sort(array, from, to);
    }
}
