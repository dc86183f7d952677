package java.lang;

import java.util.Objects;
import x10mc.Machine;
import x10mc.Native;
import x10mc.Numerals;

final class IntegerPatch {
    private IntegerPatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("int");
    }

    @SuppressWarnings("removal")
    static Integer valueOf(int value) {
        return value >= -128 && value <= 127 ? Machine.cached(value) : new Integer(value);
    }

    static String toString(int value) {
        return "" + value;
    }

    static String toString(int value, int radix) {
        return Numerals.signed(value, radix);
    }

    static String toUnsignedString(int value, int radix) {
        return Numerals.unsigned(value, radix);
    }

    static String toUnsignedString(int value) {
        return Numerals.unsigned(value, 10);
    }

    static String toHexString(int value) {
        return Numerals.unsigned(value, 16);
    }

    static String toOctalString(int value) {
        return Numerals.unsigned(value, 8);
    }

    static String toBinaryString(int value) {
        return Numerals.unsigned(value, 2);
    }

    static int parseInt(String text, int radix) {
        return (int) Numerals.parseInteger(text, radix, Integer.SIZE, true);
    }

    static int parseInt(CharSequence text, int begin, int end, int radix) {
        Objects.checkFromToIndex(begin, end, text.length());
        return parseInt(text.subSequence(begin, end).toString(), radix);
    }

    static int parseUnsignedInt(String text, int radix) {
        return (int) Numerals.parseInteger(text, radix, Integer.SIZE, false);
    }

    @Native("bit_count")
    static native int bitCount(int value);

    @Native("leading_zeros")
    static native int numberOfLeadingZeros(int value);

    @Native("trailing_zeros")
    static native int numberOfTrailingZeros(int value);
}
