package x10mc;

/** {@code System.arraycopy}, element by element, so that races are seen. */
public final class ArrayCopies {
    private ArrayCopies() { }

    public static void copy(Object source, int from, Object target, int to, int count) {
        if (source == null || target == null) {
            throw new NullPointerException();
        }
        if (source instanceof Object[] left && target instanceof Object[] right) {
            check("object array", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof int[] left && target instanceof int[] right) {
            check("int", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof double[] left && target instanceof double[] right) {
            check("double", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof long[] left && target instanceof long[] right) {
            check("long", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof byte[] left && target instanceof byte[] right) {
            check("byte", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof char[] left && target instanceof char[] right) {
            check("char", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof float[] left && target instanceof float[] right) {
            check("float", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof short[] left && target instanceof short[] right) {
            check("short", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else if (source instanceof boolean[] left && target instanceof boolean[] right) {
            check("boolean", left.length, from, right.length, to, count);
            move(left, from, right, to, count);
        } else {
            throw new ArrayStoreException("arraycopy: type mismatch");
        }
    }

    private static void check(String type, int sourceLength, int from, int targetLength, int to, int count) {
        String complaint;
        if (from < 0) {
            complaint = outside("source", from, type, sourceLength);
        } else if (to < 0) {
            complaint = outside("destination", to, type, targetLength);
        } else if (count < 0) {
            complaint = "length " + count + " is negative";
        } else if (count > sourceLength - from) {
            complaint = outside("last source", (long) from + count, type, sourceLength);
        } else if (count > targetLength - to) {
            complaint = outside("last destination", (long) to + count, type, targetLength);
        } else {
            return;
        }
        throw new ArrayIndexOutOfBoundsException("arraycopy: " + complaint);
    }

    private static String outside(String which, long index, String type, int length) {
        return which + " index " + index + " out of bounds for " + type + "[" + length + "]";
    }

    private static void move(Object[] source, int from, Object[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(int[] source, int from, int[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(double[] source, int from, double[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(long[] source, int from, long[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(byte[] source, int from, byte[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(char[] source, int from, char[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(float[] source, int from, float[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(short[] source, int from, short[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }

    private static void move(boolean[] source, int from, boolean[] target, int to, int count) {
        if (source == target && from < to) {
            for (int i = count - 1; i >= 0; i--) {
                target[to + i] = source[from + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + i];
            }
        }
    }
}
