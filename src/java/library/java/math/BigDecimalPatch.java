package java.math;

/** The JDK's methods cache their results by a harmless race, or use the insides of strings. */
final class BigDecimalPatch {
    private BigDecimalPatch() { }

    private static String digits(BigDecimal number) {
        return number.unscaledValue().abs().toString();
    }

    static int precision(BigDecimal number) {
        return digits(number).length();
    }

    static BigDecimal valueOf(double value) {
        return new BigDecimal(Double.toString(value));
    }

    static String toString(BigDecimal number) {
        String digits = digits(number);
        long exponent = digits.length() - 1L - number.scale();
        if (number.scale() >= 0 && exponent >= -6) {
            return toPlainString(number);
        }
        String fraction = digits.length() > 1 ? "." + digits.substring(1) : "";
        return sign(number) + digits.charAt(0) + fraction + (exponent < 0 ? "E" : "E+") + exponent;
    }

    static String toPlainString(BigDecimal number) {
        String digits = digits(number);
        int scale = number.scale();
        if (scale <= 0) {
            return number.signum() == 0 ? digits : sign(number) + digits + "0".repeat(-scale);
        }
        String padded = "0".repeat(Math.max(0, scale + 1 - digits.length())) + digits;
        int point = padded.length() - scale;
        return sign(number) + padded.substring(0, point) + "." + padded.substring(point);
    }

    private static String sign(BigDecimal number) {
        return number.signum() < 0 ? "-" : "";
    }
}
