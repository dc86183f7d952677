package java.lang;

import java.util.Objects;
import x10mc.Texts;

/** It keeps no spare capacity, so equal contents are mostly equal states. */
public final class StringBuilder implements java.io.Serializable, Comparable<StringBuilder>, CharSequence, Appendable {
    private static final int LONGEST_TAIL = 1024;

    /** Appending copies the tail, so a long text has most of itself here. */
    private String bulk = "";
    private String tail = "";

    public StringBuilder() { }

    public StringBuilder(int capacity) {
        if (capacity < 0) {
            throw new NegativeArraySizeException("" + capacity);
        }
    }

    public StringBuilder(String start) {
        tail = start.toString();
    }

    public StringBuilder(CharSequence start) {
        tail = start.toString();
    }

    private StringBuilder set(String whole) {
        bulk = "";
        tail = whole;
        return this;
    }

    public void ensureCapacity(int capacity) { }

    public void trimToSize() { }

    @Override
    public int compareTo(StringBuilder other) {
        return toString().compareTo(other.toString());
    }

    @Override
    public int length() {
        return Texts.length(bulk) + Texts.length(tail);
    }

    @Override
    public char charAt(int index) {
        String.checkIndex(index, length());
        int start = Texts.length(bulk);
        return index < start ? Texts.charAt(bulk, index) : Texts.charAt(tail, index - start);
    }

    public int codePointAt(int index) {
        return toString().codePointAt(index);
    }

    public void getChars(int begin, int end, char[] into, int offset) {
        toString().getChars(begin, end, into, offset);
    }

    public int indexOf(String part) {
        return toString().indexOf(part);
    }

    public int indexOf(String part, int from) {
        return toString().indexOf(part, from);
    }

    public int lastIndexOf(String part) {
        return toString().lastIndexOf(part);
    }

    public int lastIndexOf(String part, int from) {
        return toString().lastIndexOf(part, from);
    }

    public String substring(int begin) {
        return toString().substring(begin);
    }

    public String substring(int begin, int end) {
        return toString().substring(begin, end);
    }

    @Override
    public CharSequence subSequence(int begin, int end) {
        return substring(begin, end);
    }

    public void setLength(int length) {
        if (length < 0) {
            throw new StringIndexOutOfBoundsException("String index out of range: " + length);
        }
        String old = toString();
        set(length <= length() ? Texts.slice(old, 0, length) : old + Texts.repeat("\0", length - length()));
    }

    public void setCharAt(int index, char unit) {
        String.checkIndex(index, length());
        replace(index, index + 1, String.valueOf(unit));
    }

    public StringBuilder append(String value) {
        tail = Texts.concat(tail, value);
        if (Texts.length(tail) > LONGEST_TAIL) {
            bulk = toString();
            tail = "";
        }
        return this;
    }

    public StringBuilder append(Object value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(StringBuffer value) {
        return append(value == null ? null : value.toString());
    }

    @Override
    public StringBuilder append(CharSequence value) {
        return value == null || value instanceof String ? append((String) value) : append(value, 0, value.length());
    }

    @Override
    public StringBuilder append(CharSequence value, int begin, int end) {
        CharSequence source = value == null ? "null" : value;
        Objects.checkFromToIndex(begin, end, source.length());
        if (source instanceof String whole) {
            return append(Texts.slice(whole, begin, end));
        }
        String part = "";
        for (int i = begin; i < end; i++) {
            part = Texts.append(part, source.charAt(i));
        }
        return append(part);
    }

    public StringBuilder append(char[] units) {
        return append(String.valueOf(units));
    }

    public StringBuilder append(char[] units, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, units.length);
        return append(String.valueOf(units, offset, count));
    }

    public StringBuilder append(boolean value) {
        return append("" + value);
    }

    @Override
    public StringBuilder append(char value) {
        return append("" + value);
    }

    public StringBuilder append(int value) {
        return append("" + value);
    }

    public StringBuilder append(long value) {
        return append("" + value);
    }

    public StringBuilder append(float value) {
        return append("" + value);
    }

    public StringBuilder append(double value) {
        return append("" + value);
    }

    public StringBuilder appendCodePoint(int point) {
        return append(String.valueOfCodePoint(point));
    }

    public StringBuilder repeat(int point, int count) {
        return append(String.valueOfCodePoint(point).repeat(count));
    }

    public StringBuilder repeat(CharSequence value, int count) {
        return append(String.valueOf(value).repeat(count));
    }

    public StringBuilder replace(int begin, int end, String value) {
        int last = Math.min(end, length());
        String.checkRange(begin, last, length());
        String old = toString();
        return set(Texts.slice(old, 0, begin) + value.toString() + Texts.slice(old, last, length()));
    }

    public StringBuilder delete(int begin, int end) {
        return replace(begin, end, "");
    }

    public StringBuilder deleteCharAt(int index) {
        String.checkIndex(index, length());
        return delete(index, index + 1);
    }

    public StringBuilder insert(int offset, String value) {
        String.checkRange(offset, length(), length());
        return replace(offset, offset, value == null ? "null" : value);
    }

    public StringBuilder insert(int offset, Object value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, CharSequence value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, char[] value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, char[] units, int from, int count) {
        return insert(offset, String.valueOf(units, from, count));
    }

    public StringBuilder insert(int offset, boolean value) {
        return insert(offset, "" + value);
    }

    public StringBuilder insert(int offset, char value) {
        return insert(offset, "" + value);
    }

    public StringBuilder insert(int offset, int value) {
        return insert(offset, "" + value);
    }

    public StringBuilder insert(int offset, long value) {
        return insert(offset, "" + value);
    }

    public StringBuilder insert(int offset, float value) {
        return insert(offset, "" + value);
    }

    public StringBuilder insert(int offset, double value) {
        return insert(offset, "" + value);
    }

    public StringBuilder reverse() {
        return set(Texts.reverse(toString()));
    }

    @Override
    public String toString() {
        return Texts.concat(bulk, tail);
    }
}
