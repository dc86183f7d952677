package java.util;

/** The JDK's checks would link the formatter into every program that has a list. */
final class ObjectsPatch {
    private ObjectsPatch() { }

    static int checkIndex(int index, int length) {
        if (index < 0 || index >= length) {
            throw outside("Index " + index, length);
        }
        return index;
    }

    static int checkFromToIndex(int from, int to, int length) {
        if (from < 0 || from > to || to > length) {
            throw outside("Range [" + from + ", " + to + ")", length);
        }
        return from;
    }

    static int checkFromIndexSize(int from, int size, int length) {
        if (from < 0 || size < 0 || length < 0 || size > length - from) {
            throw outside("Range [" + from + ", " + from + " + " + size + ")", length);
        }
        return from;
    }

    static long checkIndex(long index, long length) {
        if (index < 0 || index >= length) {
            throw outside("Index " + index, length);
        }
        return index;
    }

    static long checkFromToIndex(long from, long to, long length) {
        if (from < 0 || from > to || to > length) {
            throw outside("Range [" + from + ", " + to + ")", length);
        }
        return from;
    }

    static long checkFromIndexSize(long from, long size, long length) {
        if (from < 0 || size < 0 || length < 0 || size > length - from) {
            throw outside("Range [" + from + ", " + from + " + " + size + ")", length);
        }
        return from;
    }

    private static IndexOutOfBoundsException outside(String what, long length) {
        return new IndexOutOfBoundsException(what + " out of bounds for length " + length);
    }
}
