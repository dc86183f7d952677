package java.lang;

public final class StringBuffer implements java.io.Serializable, Comparable<StringBuffer>, CharSequence, Appendable {
    private final StringBuilder builder;

    public StringBuffer() {
        builder = new StringBuilder();
    }

    public StringBuffer(int capacity) {
        builder = new StringBuilder(capacity);
    }

    public StringBuffer(String start) {
        builder = new StringBuilder(start);
    }

    public StringBuffer(CharSequence start) {
        builder = new StringBuilder(start);
    }

    public synchronized void ensureCapacity(int capacity) { }

    public synchronized void trimToSize() { }

    @Override
    public synchronized int compareTo(StringBuffer other) {
        return builder.compareTo(other.builder);
    }

    @Override
    public synchronized int length() {
        return builder.length();
    }

    @Override
    public synchronized char charAt(int index) {
        return builder.charAt(index);
    }

    public synchronized int codePointAt(int index) {
        return builder.codePointAt(index);
    }

    public synchronized void getChars(int begin, int end, char[] into, int offset) {
        builder.getChars(begin, end, into, offset);
    }

    public synchronized int indexOf(String part) {
        return builder.indexOf(part);
    }

    public synchronized int indexOf(String part, int from) {
        return builder.indexOf(part, from);
    }

    public synchronized int lastIndexOf(String part) {
        return builder.lastIndexOf(part);
    }

    public synchronized int lastIndexOf(String part, int from) {
        return builder.lastIndexOf(part, from);
    }

    public synchronized String substring(int begin) {
        return builder.substring(begin);
    }

    public synchronized String substring(int begin, int end) {
        return builder.substring(begin, end);
    }

    @Override
    public synchronized CharSequence subSequence(int begin, int end) {
        return builder.subSequence(begin, end);
    }

    public synchronized void setLength(int length) {
        builder.setLength(length);
    }

    public synchronized void setCharAt(int index, char unit) {
        builder.setCharAt(index, unit);
    }

    public synchronized StringBuffer append(String value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(Object value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(StringBuffer value) {
        builder.append(value);
        return this;
    }

    @Override
    public synchronized StringBuffer append(CharSequence value) {
        builder.append(value);
        return this;
    }

    @Override
    public synchronized StringBuffer append(CharSequence value, int begin, int end) {
        builder.append(value, begin, end);
        return this;
    }

    public synchronized StringBuffer append(char[] units) {
        builder.append(units);
        return this;
    }

    public synchronized StringBuffer append(char[] units, int offset, int count) {
        builder.append(units, offset, count);
        return this;
    }

    public synchronized StringBuffer append(boolean value) {
        builder.append(value);
        return this;
    }

    @Override
    public synchronized StringBuffer append(char value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(int value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(long value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(float value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer append(double value) {
        builder.append(value);
        return this;
    }

    public synchronized StringBuffer appendCodePoint(int point) {
        builder.appendCodePoint(point);
        return this;
    }

    public synchronized StringBuffer repeat(int point, int count) {
        builder.repeat(point, count);
        return this;
    }

    public synchronized StringBuffer repeat(CharSequence value, int count) {
        builder.repeat(value, count);
        return this;
    }

    public synchronized StringBuffer replace(int begin, int end, String value) {
        builder.replace(begin, end, value);
        return this;
    }

    public synchronized StringBuffer delete(int begin, int end) {
        builder.delete(begin, end);
        return this;
    }

    public synchronized StringBuffer deleteCharAt(int index) {
        builder.deleteCharAt(index);
        return this;
    }

    public synchronized StringBuffer insert(int offset, String value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, Object value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, CharSequence value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, char[] value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, char[] units, int from, int count) {
        builder.insert(offset, units, from, count);
        return this;
    }

    public synchronized StringBuffer insert(int offset, boolean value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, char value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, int value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, long value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, float value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer insert(int offset, double value) {
        builder.insert(offset, value);
        return this;
    }

    public synchronized StringBuffer reverse() {
        builder.reverse();
        return this;
    }

    @Override
    public synchronized String toString() {
        return builder.toString();
    }
}
