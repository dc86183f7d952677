package java.text;

import x10mc.Machine;
import x10mc.Numerals;

/** For patterns such as "#,##0.00 ms", "0.0%" and "0.###E0". */
public class DecimalFormat extends NumberFormat {
    private static final int MOST_DIGITS = 340;
    private static final long GREATEST_EXACT = 1L << 53;

    private final String prefix;
    private final String suffix;
    private final int groupSize;
    private final int exponentDigits;

    public DecimalFormat() {
        this("#,##0.###");
    }

    public DecimalFormat(String pattern) {
        int begin = 0;
        while (begin < pattern.length() && "#0,.".indexOf(pattern.charAt(begin)) < 0) {
            begin++;
        }
        int point = skip(pattern, skip(pattern, begin, "#,"), "0,");
        int fraction = pattern.startsWith(".", point) ? point + 1 : point;
        int optional = skip(pattern, fraction, "0");
        int exponent = fraction > point ? skip(pattern, optional, "#") : point;
        int end = pattern.startsWith("E0", exponent) ? skip(pattern, exponent + 1, "0") : exponent;
        String whole = pattern.substring(begin, point);
        prefix = pattern.substring(0, begin);
        suffix = pattern.substring(end);
        isGrouped = whole.contains(",");
        groupSize = isGrouped ? whole.length() - 1 - whole.lastIndexOf(',') : 0;
        exponentDigits = Math.max(0, end - exponent - 1);
        leastIntegerDigits = whole.replace("#", "").replace(",", "").length();
        leastFractionDigits = optional - fraction;
        mostFractionDigits = exponent - fraction;
        if (fraction > point && leastIntegerDigits == 0 && leastFractionDigits == 0) {
            // A pattern without zeros gets one, next to the point.
            if (whole.isEmpty()) {
                leastFractionDigits = 1;
            } else {
                leastIntegerDigits = 1;
            }
        }
        boolean isPlain = exponent > begin && isLiteral(prefix + suffix) && !suffix.startsWith("E")
            && !whole.endsWith(",") && (fraction == point || mostFractionDigits > 0);
        if (!isPlain || exponentDigits > 0 && !whole.equals("0")) {
            throw Machine.unsupported("this pattern for numbers");
        }
    }

    private static int skip(String pattern, int from, String letters) {
        int end = from;
        while (end < pattern.length() && letters.indexOf(pattern.charAt(end)) >= 0) {
            end++;
        }
        return end;
    }

    private static boolean isLiteral(String text) {
        for (int i = 0; i < text.length(); i++) {
            if ("#0,.;'\u00a4\u2030".indexOf(text.charAt(i)) >= 0) {
                return false;
            }
        }
        return text.indexOf('%') == text.lastIndexOf('%');
    }

    private boolean isPercentage() {
        return (prefix + suffix).contains("%");
    }

    @Override
    String formatReal(double value) {
        if (Double.isNaN(value)) {
            return "NaN";
        }
        double scaled = isPercentage() ? value * 100 : value;
        int digits = Math.min(mostFractionDigits, MOST_DIGITS);
        String magnitude;
        if (Double.isInfinite(scaled)) {
            magnitude = "\u221e";
        } else if (exponentDigits > 0) {
            magnitude = scientific(Numerals.scientificHalfEven(scaled, digits));
        } else {
            magnitude = laidOut(Numerals.fixedHalfEven(scaled, digits));
        }
        return (Double.doubleToRawLongBits(value) < 0 ? "-" : "") + prefix + magnitude + suffix;
    }

    @Override
    String formatInteger(long value) {
        if (exponentDigits == 0) {
            String digits = Numerals.unsigned(Math.abs(value), 10) + (isPercentage() && value != 0 ? "00" : "");
            return (value < 0 ? "-" : "") + prefix + laidOut(digits) + suffix;
        }
        if (value > GREATEST_EXACT || value < -GREATEST_EXACT) {
            throw Machine.unsupported("so great an integer in scientific notation");
        }
        return formatReal(value);
    }

    private String scientific(String text) {
        int mark = text.indexOf('e');
        int exponent = Integer.parseInt(text.substring(mark + 1));
        String digits = zeroPadded("" + Math.abs(exponent), exponentDigits);
        return laidOut(text.substring(0, mark)) + (exponent < 0 ? "E-" : "E") + digits;
    }

    private String laidOut(String digits) {
        int point = digits.indexOf('.');
        String whole = point < 0 ? digits : digits.substring(0, point);
        String fraction = point < 0 ? "0".repeat(leastFractionDigits) : digits.substring(point + 1);
        while (fraction.length() > leastFractionDigits && fraction.endsWith("0")) {
            fraction = fraction.substring(0, fraction.length() - 1);
        }
        whole = zeroPadded(whole.equals("0") && !fraction.isEmpty() ? "" : whole, leastIntegerDigits);
        if (isGrouped && groupSize > 0) {
            whole = Numerals.grouped(whole, groupSize);
        }
        return fraction.isEmpty() ? whole : whole + "." + fraction;
    }

    private static String zeroPadded(String digits, int width) {
        return "0".repeat(Math.max(0, width - digits.length())) + digits;
    }
}
