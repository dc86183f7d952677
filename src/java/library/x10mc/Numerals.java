package x10mc;

/** Numbers to text and back. */
public final class Numerals {
    private Numerals() { }

    @Native("radix_text")
    public static native String signed(long number, int radix);

    @Native("unsigned_text")
    public static native String unsigned(int number, int radix);

    @Native("unsigned_text")
    public static native String unsigned(long number, int radix);

    @Native("hex_text")
    public static native String hexadecimal(double number, int leastExponent);

    /** The magnitude of a finite number, by the conversion f, e or g. */
    @Native("format_real")
    public static native String formatted(double number, char conversion, int precision);

    /** The magnitude of a finite number, with so many digits behind the point. */
    @Native("fixed_half_even")
    public static native String fixedHalfEven(double number, int digits);

    /** The same in the notation of %e. */
    @Native("scientific_half_even")
    public static native String scientificHalfEven(double number, int digits);

    /** Puts commas among the digits that the text starts with. */
    @Native("grouped")
    public static native String grouped(String digits, int size);

    @Native("is_integer")
    public static native boolean isInteger(String text, int radix, int bits, boolean isSigned);

    @Native("parse_integer")
    private static native long integer(String text, int radix);

    @Native("is_real")
    public static native boolean isReal(String text);

    @Native("parse_float")
    private static native float single(String text);

    @Native("parse_double")
    private static native double real(String text);

    public static long parseInteger(String text, int radix, int bits, boolean isSigned) {
        if (text == null) {
            throw new NumberFormatException("Cannot parse null string");
        }
        if (radix < Character.MIN_RADIX) {
            throw new NumberFormatException("radix " + radix + " less than Character.MIN_RADIX");
        }
        if (radix > Character.MAX_RADIX) {
            throw new NumberFormatException("radix " + radix + " greater than Character.MAX_RADIX");
        }
        if (!isSigned && text.startsWith("-")) {
            throw new NumberFormatException("Illegal leading minus sign on unsigned string " + text + ".");
        }
        if (!isInteger(text, radix, bits, isSigned)) {
            throw new NumberFormatException(complaint(text) + (radix == 10 ? "" : " under radix " + radix));
        }
        return integer(text, radix);
    }

    public static float parseFloat(String text) {
        return single(checkedReal(text));
    }

    public static double parseDouble(String text) {
        return real(checkedReal(text));
    }

    private static String checkedReal(String text) {
        String trimmed = text.trim();
        if (trimmed.isEmpty()) {
            throw new NumberFormatException("empty String");
        }
        if (!isReal(trimmed)) {
            boolean hasTwoPoints = trimmed.indexOf('.') != trimmed.lastIndexOf('.');
            throw new NumberFormatException(hasTwoPoints ? "multiple points" : complaint(trimmed));
        }
        return trimmed;
    }

    private static String complaint(String text) {
        return "For input string: \"" + text + "\"";
    }
}
