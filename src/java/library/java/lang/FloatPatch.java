package java.lang;

import x10mc.Native;
import x10mc.Numerals;

final class FloatPatch {
    private FloatPatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("float");
    }

    static String toString(float value) {
        return "" + value;
    }

    static String toHexString(float value) {
        return Numerals.hexadecimal(value, Float.MIN_EXPONENT);
    }

    static float parseFloat(String text) {
        return Numerals.parseFloat(text);
    }

    @Native("to_bits")
    static native int floatToRawIntBits(float value);

    @Native("from_bits")
    static native float intBitsToFloat(int bits);
}
