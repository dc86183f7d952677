package java.lang;

import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import x10mc.Charsets;
import x10mc.Formats;
import x10mc.Machine;
import x10mc.Texts;

/** A text of the machine, without fields. The linker turns each constructor into the {@code create} like it. */
public final class String implements java.io.Serializable, Comparable<String>, CharSequence {
    public static final Comparator<String> CASE_INSENSITIVE_ORDER = new CaseInsensitiveComparator();

    private static final int SHORT = 16;

    private static final class CaseInsensitiveComparator implements Comparator<String>, java.io.Serializable {
        @Override
        public int compare(String left, String right) {
            return left.compareToIgnoreCase(right);
        }
    }

    public String() { }

    public String(String original) { }

    public String(char[] units) { }

    public String(char[] units, int offset, int count) { }

    public String(int[] points, int offset, int count) { }

    public String(byte[] bytes) { }

    public String(byte[] bytes, int offset, int count) { }

    public String(byte[] bytes, Charset charset) { }

    public String(byte[] bytes, int offset, int count, Charset charset) { }

    public String(byte[] bytes, String charset) throws UnsupportedEncodingException { }

    public String(byte[] bytes, int high, int offset, int count) { }

    public String(StringBuilder builder) { }

    public String(StringBuffer buffer) { }

    static String create() {
        return create("");
    }

    static String create(String original) {
        return Texts.concat(Objects.requireNonNull(original), "");
    }

    static String create(char[] units) {
        return joined(units, 0, units.length);
    }

    static String create(char[] units, int offset, int count) {
        checkCount(offset, count, units.length);
        return joined(units, offset, count);
    }

    static String create(int[] points, int offset, int count) {
        checkCount(offset, count, points.length);
        String text = create();
        for (int i = 0; i < count; i++) {
            text += valueOfCodePoint(points[offset + i]);
        }
        return text;
    }

    static String create(byte[] bytes) {
        return create(bytes, 0, bytes.length);
    }

    static String create(byte[] bytes, int offset, int count) {
        checkCount(offset, count, bytes.length);
        return Charsets.decode(bytes, offset, count, Charsets.standard());
    }

    static String create(byte[] bytes, Charset charset) {
        return create(bytes, 0, bytes.length, charset);
    }

    static String create(byte[] bytes, int offset, int count, Charset charset) {
        checkCount(offset, count, bytes.length);
        return Charsets.decode(bytes, offset, count, charset.name());
    }

    static String create(byte[] bytes, String charset) {
        return Charsets.decode(bytes, 0, bytes.length, Charsets.canonical(charset));
    }

    static String create(byte[] bytes, int high, int offset, int count) {
        checkCount(offset, count, bytes.length);
        char[] units = new char[count];
        for (int i = 0; i < count; i++) {
            units[i] = (char) (high << 8 | bytes[offset + i] & 0xff);
        }
        return create(units);
    }

    static String create(StringBuilder builder) {
        return builder.toString();
    }

    static String create(StringBuffer buffer) {
        return buffer.toString();
    }

    /** By halves, since every concatenation copies. */
    private static String joined(char[] units, int offset, int count) {
        if (count > SHORT) {
            return joined(units, offset, count / 2) + joined(units, offset + count / 2, count - count / 2);
        }
        String text = create();
        for (int i = 0; i < count; i++) {
            text = Texts.append(text, units[offset + i]);
        }
        return text;
    }

    static void checkIndex(int index, int length) {
        if (index < 0 || index >= length) {
            throw new StringIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
        }
    }

    static void checkRange(int begin, int end, int length) {
        if (begin < 0 || begin > end || end > length) {
            throw new StringIndexOutOfBoundsException(
                "Range [" + begin + ", " + end + ") out of bounds for length " + length);
        }
    }

    static void checkCount(int offset, int count, int length) {
        if (offset < 0 || count < 0 || offset > length - count) {
            throw new StringIndexOutOfBoundsException(
                "Range [" + offset + ", " + offset + " + " + count + ") out of bounds for length " + length);
        }
    }

    /** The JDK's methods give the string itself when they have nothing to change. */
    private String orThis(String changed) {
        return Texts.areEqual(this, changed) ? this : changed;
    }

    @Override
    public int length() {
        return Texts.length(this);
    }

    @Override
    public boolean isEmpty() {
        return Texts.length(this) == 0;
    }

    @Override
    public char charAt(int index) {
        if (index < 0 || index >= Texts.length(this)) {
            checkIndex(index, Texts.length(this));
        }
        return Texts.charAt(this, index);
    }

    public int codePointAt(int index) {
        return Character.codePointAt(this, index);
    }

    public int codePointBefore(int index) {
        return Character.codePointBefore(this, index);
    }

    public int codePointCount(int begin, int end) {
        return Character.codePointCount(this, begin, end);
    }

    public int offsetByCodePoints(int index, int offset) {
        return Character.offsetByCodePoints(this, index, offset);
    }

    public void getChars(int begin, int end, char[] into, int offset) {
        checkRange(begin, end, length());
        checkCount(offset, end - begin, into.length);
        for (int i = begin; i < end; i++) {
            into[offset + i - begin] = Texts.charAt(this, i);
        }
    }

    public char[] toCharArray() {
        char[] units = new char[length()];
        getChars(0, units.length, units, 0);
        return units;
    }

    public byte[] getBytes() {
        return Charsets.encode(this, Charsets.standard());
    }

    public byte[] getBytes(Charset charset) {
        return Charsets.encode(this, charset.name());
    }

    public byte[] getBytes(String charset) throws UnsupportedEncodingException {
        return Charsets.encode(this, Charsets.canonical(charset));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof String text && Texts.areEqual(this, text);
    }

    public boolean contentEquals(CharSequence other) {
        return Texts.areEqual(this, other.toString());
    }

    public boolean contentEquals(StringBuffer other) {
        return Texts.areEqual(this, other.toString());
    }

    public boolean equalsIgnoreCase(String other) {
        return other != null && Texts.compareFolded(this, other) == 0;
    }

    @Override
    public int hashCode() {
        return Texts.hash(this);
    }

    @Override
    public int compareTo(String other) {
        return Texts.compare(this, Objects.requireNonNull(other));
    }

    public int compareToIgnoreCase(String other) {
        return Texts.compareFolded(this, Objects.requireNonNull(other));
    }

    public boolean regionMatches(int offset, String other, int otherOffset, int count) {
        return regionMatches(false, offset, other, otherOffset, count);
    }

    public boolean regionMatches(boolean ignoresCase, int offset, String other, int otherOffset, int count) {
        if (offset < 0 || otherOffset < 0 || offset > (long) length() - count
            || otherOffset > (long) other.length() - count) {
            return false;
        }
        if (count <= 0) {
            return true;
        }
        String mine = Texts.slice(this, offset, offset + count);
        String theirs = Texts.slice(other, otherOffset, otherOffset + count);
        return ignoresCase ? mine.equalsIgnoreCase(theirs) : Texts.areEqual(mine, theirs);
    }

    public boolean startsWith(String prefix) {
        return startsWith(prefix, 0);
    }

    public boolean startsWith(String prefix, int offset) {
        return Texts.hasAt(this, Objects.requireNonNull(prefix), offset);
    }

    public boolean endsWith(String suffix) {
        return Texts.hasAt(this, suffix, length() - suffix.length());
    }

    public boolean contains(CharSequence part) {
        return indexOf(part.toString()) >= 0;
    }

    public int indexOf(int point) {
        return indexOf(point, 0);
    }

    public int indexOf(int point, int from) {
        return Character.isValidCodePoint(point) ? Texts.find(this, valueOfCodePoint(point), from) : -1;
    }

    public int indexOf(int point, int from, int end) {
        checkRange(from, end, length());
        return substring(0, end).indexOf(point, from);
    }

    public int indexOf(String part) {
        return indexOf(part, 0);
    }

    public int indexOf(String part, int from) {
        return Texts.find(this, Objects.requireNonNull(part), from);
    }

    public int lastIndexOf(int point) {
        return lastIndexOf(point, length());
    }

    public int lastIndexOf(int point, int from) {
        return Character.isValidCodePoint(point) ? Texts.findLast(this, valueOfCodePoint(point), from) : -1;
    }

    public int lastIndexOf(String part) {
        return lastIndexOf(part, length());
    }

    public int lastIndexOf(String part, int from) {
        return Texts.findLast(this, Objects.requireNonNull(part), from);
    }

    public String substring(int begin) {
        return substring(begin, length());
    }

    public String substring(int begin, int end) {
        checkRange(begin, end, length());
        return end - begin == length() ? this : begin == end ? "" : Texts.slice(this, begin, end);
    }

    @Override
    public CharSequence subSequence(int begin, int end) {
        return substring(begin, end);
    }

    public String concat(String other) {
        return other.isEmpty() ? this : Texts.concat(this, other);
    }

    public String repeat(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("count is negative: " + count);
        }
        return count == 1 ? this : count == 0 ? "" : Texts.repeat(this, count);
    }

    public String replace(char old, char replacement) {
        return orThis(Texts.replace(this, valueOf(old), valueOf(replacement)));
    }

    public String replace(CharSequence old, CharSequence replacement) {
        String part = old.toString();
        String other = replacement.toString();
        return contains(part) ? Texts.replace(this, part, other) : this;
    }

    public boolean matches(String regex) {
        return Pattern.matches(regex, this);
    }

    public String replaceFirst(String regex, String replacement) {
        return Pattern.compile(regex).matcher(this).replaceFirst(replacement);
    }

    public String replaceAll(String regex, String replacement) {
        return Pattern.compile(regex).matcher(this).replaceAll(replacement);
    }

    public String[] split(String regex) {
        return split(regex, 0);
    }

    public String[] split(String regex, int limit) {
        // The usual case needs no pattern, whose classes have static state.
        if (regex.length() != 1 || limit != 0 || "\\.[]{}()*+?^$|".contains(regex)) {
            return Pattern.compile(regex).split(this, limit);
        }
        if (!contains(regex)) {
            return new String[] {this};
        }
        String rest = this;
        while (rest.endsWith(regex)) {
            rest = rest.substring(0, rest.length() - 1);
        }
        String[] parts = new String[rest.isEmpty() ? 0 : rest.length() - rest.replace(regex, "").length() + 1];
        int begin = 0;
        for (int i = 0; i < parts.length; i++) {
            int end = i == parts.length - 1 ? rest.length() : rest.indexOf(regex, begin);
            parts[i] = rest.substring(begin, end);
            begin = end + 1;
        }
        return parts;
    }

    public static String join(CharSequence delimiter, CharSequence... parts) {
        String between = delimiter.toString();
        String text = create();
        for (int i = 0; i < parts.length; i++) {
            text += (i == 0 ? "" : between) + valueOf(parts[i]);
        }
        return text;
    }

    public static String join(CharSequence delimiter, Iterable<? extends CharSequence> parts) {
        String between = delimiter.toString();
        String text = create();
        String before = "";
        for (CharSequence part : parts) {
            text += before + valueOf(part);
            before = between;
        }
        return text;
    }

    public String toLowerCase() {
        Machine.assume(Formats.LOCALE);
        return orThis(Texts.toLower(this));
    }

    public String toLowerCase(Locale locale) {
        Objects.requireNonNull(locale);
        return orThis(Texts.toLower(this));
    }

    public String toUpperCase() {
        Machine.assume(Formats.LOCALE);
        return orThis(Texts.toUpper(this));
    }

    public String toUpperCase(Locale locale) {
        Objects.requireNonNull(locale);
        return orThis(Texts.toUpper(this));
    }

    public String trim() {
        String trimmed = Texts.trim(this);
        return orThis(trimmed.isEmpty() ? "" : trimmed);
    }

    public String strip() {
        return stripLeading().stripTrailing();
    }

    public String stripLeading() {
        int begin = 0;
        while (begin < length() && Character.isWhitespace(Texts.charAt(this, begin))) {
            begin++;
        }
        return substring(begin);
    }

    public String stripTrailing() {
        int end = length();
        while (end > 0 && Character.isWhitespace(Texts.charAt(this, end - 1))) {
            end--;
        }
        return substring(0, end);
    }

    public boolean isBlank() {
        return stripLeading().isEmpty();
    }

    public Stream<String> lines() {
        String text = replace("\r\n", "\n").replace('\r', '\n');
        ArrayList<String> lines = new ArrayList<>();
        int begin = 0;
        while (begin < text.length()) {
            int end = (text + "\n").indexOf('\n', begin);
            lines.add(text.substring(begin, end));
            begin = end + 1;
        }
        return lines.stream();
    }

    @Override
    public IntStream chars() {
        int[] units = new int[length()];
        for (int i = 0; i < units.length; i++) {
            units[i] = Texts.charAt(this, i);
        }
        return Arrays.stream(units);
    }

    public <R> R transform(Function<? super String, ? extends R> function) {
        return function.apply(this);
    }

    @Override
    public String toString() {
        return this;
    }

    public static String format(String format, Object... arguments) {
        Machine.assume(Formats.LOCALE);
        return Formats.format(format, arguments);
    }

    public static String format(Locale locale, String format, Object... arguments) {
        return Formats.format(format, arguments);
    }

    public String formatted(Object... arguments) {
        return format(this, arguments);
    }

    public static String valueOf(Object value) {
        return value == null ? "null" : value.toString();
    }

    public static String valueOf(char[] units) {
        return create(units);
    }

    public static String valueOf(char[] units, int offset, int count) {
        return create(units, offset, count);
    }

    public static String copyValueOf(char[] units) {
        return create(units);
    }

    public static String copyValueOf(char[] units, int offset, int count) {
        return create(units, offset, count);
    }

    public static String valueOf(boolean value) {
        return value ? "true" : "false";
    }

    public static String valueOf(char value) {
        return Texts.append("", value);
    }

    public static String valueOf(int value) {
        return "" + value;
    }

    public static String valueOf(long value) {
        return "" + value;
    }

    public static String valueOf(float value) {
        return "" + value;
    }

    public static String valueOf(double value) {
        return "" + value;
    }

    static String valueOfCodePoint(int point) {
        if (Character.isBmpCodePoint(point)) {
            return valueOf((char) point);
        }
        if (!Character.isValidCodePoint(point)) {
            throw new IllegalArgumentException(
                "Not a valid Unicode code point: 0x" + Texts.toUpper(Integer.toHexString(point)));
        }
        return Texts.append(valueOf(Character.highSurrogate(point)), Character.lowSurrogate(point));
    }
}
