package java.lang;

import x10mc.Native;
import x10mc.Numerals;

final class DoublePatch {
    private DoublePatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("double");
    }

    static String toString(double value) {
        return "" + value;
    }

    static String toHexString(double value) {
        return Numerals.hexadecimal(value, Double.MIN_EXPONENT);
    }

    static double parseDouble(String text) {
        return Numerals.parseDouble(text);
    }

    @Native("to_bits")
    static native long doubleToRawLongBits(double value);

    @Native("from_bits")
    static native double longBitsToDouble(long bits);
}
