package x10mc;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.DuplicateFormatFlagsException;
import java.util.FormatFlagsConversionMismatchException;
import java.util.Formattable;
import java.util.IllegalFormatCodePointException;
import java.util.IllegalFormatConversionException;
import java.util.IllegalFormatFlagsException;
import java.util.IllegalFormatPrecisionException;
import java.util.IllegalFormatWidthException;
import java.util.MissingFormatWidthException;
import java.util.UnknownFormatConversionException;

/** One {@code %...} of a format string. */
final class Specifier {
    private static final String FLAGS = "-#+ 0,(<";
    private static final int ABSENT = -1;
    private static final int GREATEST_NUMBER = 100_000;
    private static final int USUAL_PRECISION = 6;

    final int begin;
    int end;
    int index;
    Specifier following;
    private final String format;
    private String flags = "";
    private int width;
    private int precision = ABSENT;
    private char conversion;
    private char dateLetter;
    private boolean isUpper;

    private Specifier(String format, int begin) {
        this.format = format;
        this.begin = begin;
    }

    static Specifier parseAll(String format) {
        Specifier first = null;
        Specifier last = null;
        for (int begin = format.indexOf("%"); begin >= 0; begin = Texts.find(format, "%", last.end)) {
            Specifier next = new Specifier(format, begin);
            next.parse();
            next.check();
            if (last == null) {
                first = next;
            } else {
                last.following = next;
            }
            last = next;
        }
        return first;
    }

    private char peek() {
        return end < Texts.length(format) ? Texts.charAt(format, end) : '\0';
    }

    private int number() {
        int number = ABSENT;
        for (char digit = peek(); digit >= '0' && digit <= '9'; digit = peek()) {
            number = Math.max(number, 0) * 10 + digit - '0';
            end++;
            if (number > GREATEST_NUMBER) {
                throw Machine.unsupported("so great a number in a format");
            }
        }
        return number;
    }

    private void parse() {
        end = begin + 1;
        index = number();
        if (index > 0 && peek() == '$') {
            end++;
        } else {
            index = 0;
            end = begin + 1;
        }
        for (; contains(FLAGS, peek()); end++) {
            if (has(peek())) {
                throw new DuplicateFormatFlagsException(String.valueOf(peek()));
            }
            flags += peek();
        }
        width = number();
        boolean isMalformed = false;
        if (peek() == '.') {
            end++;
            precision = number();
            isMalformed = precision == ABSENT;
        }
        char letter = peek();
        end++;
        isUpper = letter >= 'A' && letter <= 'Z';
        conversion = isUpper ? (char) (letter | ' ') : letter;
        if (isMalformed || conversion != '%' && (conversion < 'a' || conversion > 'z')) {
            throw new UnknownFormatConversionException((format + "%").substring(begin + 1, begin + 2));
        }
        if (conversion == 'a') {
            throw Machine.unsupported("the conversion %a");
        }
        if (conversion == 't') {
            dateLetter = peek();
            if (end++ == format.length()) {
                throw new UnknownFormatConversionException(String.valueOf(letter));
            }
        } else if (!contains("sdfn%SbBhHcCoxXeEgG", letter)) {
            throw new UnknownFormatConversionException(String.valueOf(letter));
        }
    }

    private static boolean contains(String letters, char letter) {
        return Texts.find(letters, Texts.append("", letter), 0) >= 0;
    }

    boolean has(char flag) {
        return Texts.length(flags) > 0 && contains(flags, flag);
    }

    boolean takesArgument() {
        return conversion != 'n' && conversion != '%';
    }

    private void check() {
        if (precision != ABSENT && contains("doxcnt%", conversion)) {
            throw new IllegalFormatPrecisionException(precision);
        }
        if (width != ABSENT && conversion == 'n') {
            throw new IllegalFormatWidthException(width);
        }
        if (flags.isEmpty()) {
            return;
        }
        if (conversion == 'n' || conversion == '%' && !flags.equals("-")) {
            throw new IllegalFormatFlagsException(flags);
        }
        boolean isNumeric = contains("doxefg", conversion);
        if (width == ABSENT && (has('-') || isNumeric && has('0'))) {
            throw new MissingFormatWidthException(Texts.slice(format, begin, end));
        }
        if (isNumeric && (has('+') && has(' ') || has('-') && has('0'))) {
            throw new IllegalFormatFlagsException(flags);
        }
        refuse(!isNumeric ? "#+ 0,(" : contains("dg", conversion) ? "#" : conversion == 'f' ? "" : ",");
    }

    private void refuse(String forbidden) {
        for (int i = 0; i < forbidden.length(); i++) {
            if (has(forbidden.charAt(i))) {
                throw new FormatFlagsConversionMismatchException(forbidden.substring(i, i + 1), conversion);
            }
        }
    }

    String format(Object argument) {
        String text = convert(argument);
        if (isUpper) {
            text = Texts.toUpper(text);
        }
        return width == ABSENT ? text : Texts.pad(text, has('-') ? -width : width);
    }

    private String convert(Object argument) {
        if (!takesArgument()) {
            return conversion == 'n' ? "\n" : "%";
        }
        if (conversion == 'b') {
            return cut(argument instanceof Boolean ? argument.toString() : String.valueOf(argument != null));
        }
        if (argument == null) {
            return cut("null");
        }
        if (conversion == 's' && argument instanceof Formattable) {
            throw Machine.unsupported("java.util.Formattable");
        }
        return switch (conversion) {
            case 's' -> cut("" + argument.toString());
            case 'h' -> cut(Integer.toHexString(argument.hashCode()));
            case 'c' -> character(argument);
            case 't' -> date(argument);
            case 'd', 'o', 'x' -> integer(argument);
            default -> real(argument);
        };
    }

    private String date(Object argument) {
        if (!Machine.isUsed(Dates.FEATURE)) {
            throw Machine.unsupported("the conversion %t in a program that makes no Date and asks for no now()");
        }
        return Dates.convert(dateLetter, argument);
    }

    private String cut(String text) {
        return precision == ABSENT ? text : Texts.slice(text, 0, Math.min(precision, Texts.length(text)));
    }

    private RuntimeException mismatch(Object argument) {
        return new IllegalFormatConversionException(conversion, argument.getClass());
    }

    private static int bitsOf(Object argument) {
        if (argument instanceof Integer) {
            return Integer.SIZE;
        }
        if (argument instanceof Long) {
            return Long.SIZE;
        }
        return argument instanceof Short ? Short.SIZE : argument instanceof Byte ? Byte.SIZE : 0;
    }

    private String character(Object argument) {
        if (argument instanceof Character) {
            return argument.toString();
        }
        if (bitsOf(argument) == 0 || argument instanceof Long) {
            throw mismatch(argument);
        }
        int point = ((Number) argument).intValue();
        if (!Character.isValidCodePoint(point)) {
            throw new IllegalFormatCodePointException(point);
        }
        return Character.toString(point);
    }

    private String integer(Object argument) {
        int radix = conversion == 'd' ? 10 : conversion == 'x' ? 16 : 8;
        String prefix = !has('#') ? "" : conversion == 'x' ? "0x" : "0";
        if (argument instanceof BigInteger big) {
            return signed(big.signum() < 0, prefix, big.abs().toString(radix));
        }
        int bits = bitsOf(argument);
        if (bits == 0) {
            throw mismatch(argument);
        }
        long value = ((Number) argument).longValue();
        if (conversion == 'd') {
            return flags.isEmpty() ? "" + value : signed(value < 0, "", Numerals.unsigned(Math.abs(value), radix));
        }
        refuse("( +");
        return signed(false, prefix, Numerals.unsigned(value & -1L >>> Long.SIZE - bits, radix));
    }

    private String real(Object argument) {
        int digits = precision == ABSENT ? USUAL_PRECISION : precision;
        if (has('#') && digits == 0) {
            throw Machine.unsupported("the flag # with a precision of 0");
        }
        if (argument instanceof BigDecimal big) {
            if (conversion != 'f') {
                throw Machine.unsupported("a BigDecimal for %e or %g");
            }
            return signed(big.signum() < 0, "", big.abs().setScale(digits, RoundingMode.HALF_UP).toPlainString());
        }
        if (!(argument instanceof Double || argument instanceof Float)) {
            throw mismatch(argument);
        }
        double value = ((Number) argument).doubleValue();
        if (Double.isNaN(value)) {
            return "NaN";
        }
        boolean isNegative = Double.doubleToRawLongBits(value) < 0;
        if (Double.isInfinite(value)) {
            return opening(isNegative) + "Infinity" + closing(isNegative);
        }
        return signed(isNegative, "", Numerals.formatted(value, conversion, digits));
    }

    private String opening(boolean isNegative) {
        return isNegative ? has('(') ? "(" : "-" : has('+') ? "+" : has(' ') ? " " : "";
    }

    private String closing(boolean isNegative) {
        return isNegative && has('(') ? ")" : "";
    }

    private String signed(boolean isNegative, String prefix, String magnitude) {
        String before = opening(isNegative) + prefix;
        String rest = (has(',') ? Numerals.grouped(magnitude, 3) : magnitude) + closing(isNegative);
        return has('0') ? before + "0".repeat(Math.max(0, width - before.length() - rest.length())) + rest
            : before + rest;
    }
}
