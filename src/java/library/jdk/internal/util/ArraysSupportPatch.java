package jdk.internal.util;

/** The JDK's compare raw memory. */
final class ArraysSupportPatch {
    private ArraysSupportPatch() { }

    static int mismatch(boolean[] left, boolean[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(boolean[] left, int leftFrom, boolean[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (left[leftFrom + i] != right[rightFrom + i]) {
                return i;
            }
        }
        return -1;
    }

    static int mismatch(byte[] left, byte[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(byte[] left, int leftFrom, byte[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (left[leftFrom + i] != right[rightFrom + i]) {
                return i;
            }
        }
        return -1;
    }

    static int mismatch(char[] left, char[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(char[] left, int leftFrom, char[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (left[leftFrom + i] != right[rightFrom + i]) {
                return i;
            }
        }
        return -1;
    }

    static int mismatch(short[] left, short[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(short[] left, int leftFrom, short[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (left[leftFrom + i] != right[rightFrom + i]) {
                return i;
            }
        }
        return -1;
    }

    static int mismatch(int[] left, int[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(int[] left, int leftFrom, int[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (left[leftFrom + i] != right[rightFrom + i]) {
                return i;
            }
        }
        return -1;
    }

    static int mismatch(long[] left, long[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(long[] left, int leftFrom, long[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (left[leftFrom + i] != right[rightFrom + i]) {
                return i;
            }
        }
        return -1;
    }

    static int mismatch(float[] left, float[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(float[] left, int leftFrom, float[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (Float.compare(left[leftFrom + i], right[rightFrom + i]) != 0) {
                return i;
            }
        }
        return -1;
    }

    static int mismatch(double[] left, double[] right, int count) {
        return mismatch(left, 0, right, 0, count);
    }

    static int mismatch(double[] left, int leftFrom, double[] right, int rightFrom, int count) {
        for (int i = 0; i < count; i++) {
            if (Double.compare(left[leftFrom + i], right[rightFrom + i]) != 0) {
                return i;
            }
        }
        return -1;
    }
}
