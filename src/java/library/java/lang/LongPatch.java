package java.lang;

import java.util.Objects;
import x10mc.Machine;
import x10mc.Native;
import x10mc.Numerals;

final class LongPatch {
    private LongPatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("long");
    }

    @SuppressWarnings("removal")
    static Long valueOf(long value) {
        return value >= -128 && value <= 127 ? Machine.cached(value) : new Long(value);
    }

    static String toString(long value) {
        return "" + value;
    }

    static String toString(long value, int radix) {
        return Numerals.signed(value, radix);
    }

    static String toUnsignedString(long value, int radix) {
        return Numerals.unsigned(value, radix);
    }

    static String toUnsignedString(long value) {
        return Numerals.unsigned(value, 10);
    }

    static String toHexString(long value) {
        return Numerals.unsigned(value, 16);
    }

    static String toOctalString(long value) {
        return Numerals.unsigned(value, 8);
    }

    static String toBinaryString(long value) {
        return Numerals.unsigned(value, 2);
    }

    static long parseLong(String text, int radix) {
        return Numerals.parseInteger(text, radix, Long.SIZE, true);
    }

    static long parseLong(CharSequence text, int begin, int end, int radix) {
        Objects.checkFromToIndex(begin, end, text.length());
        return parseLong(text.subSequence(begin, end).toString(), radix);
    }

    static long parseUnsignedLong(String text, int radix) {
        return Numerals.parseInteger(text, radix, Long.SIZE, false);
    }

    @Native("bit_count")
    static native int bitCount(long value);

    @Native("leading_zeros")
    static native int numberOfLeadingZeros(long value);

    @Native("trailing_zeros")
    static native int numberOfTrailingZeros(long value);
}
