package x10mc;

/** The machine's functions on strings. The caller checks for null and for bounds. */
public final class Texts {
    private Texts() { }

    @Native("length")
    public static native int length(String text);

    @Native("char_at")
    public static native char charAt(String text, int index);

    @Native("slice")
    public static native String slice(String text, int begin, int end);

    @Native("hash")
    public static native int hash(String text);

    @Native("same_text")
    public static native boolean areEqual(String left, String right);

    @Native("compare")
    public static native int compare(String left, String right);

    @Native("compare_folded")
    public static native int compareFolded(String left, String right);

    @Native("find")
    public static native int find(String text, String part, int from);

    @Native("find_last")
    public static native int findLast(String text, String part, int from);

    @Native("has_at")
    public static native boolean hasAt(String text, String part, int index);

    /** Null stands for "null". */
    @Native("concat")
    public static native String concat(String left, String right);

    @Native("append_unit")
    public static native String append(String text, char unit);

    @Native("trim")
    public static native String trim(String text);

    @Native("replace")
    public static native String replace(String text, String old, String replacement);

    @Native("reverse")
    public static native String reverse(String text);

    @Native("repeat")
    public static native String repeat(String text, int count);

    /** The blanks go behind the text if the width is negative. */
    @Native("pad")
    public static native String pad(String text, int width);

    @Native("to_lower")
    public static native String toLower(String text);

    @Native("to_upper")
    public static native String toUpper(String text);

    /** The result has one char for each byte. */
    @Native("encode_utf8")
    public static native String encodeUtf8(String text);

    @Native("decode_utf8")
    public static native String decodeUtf8(String bytes);
}
