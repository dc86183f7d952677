package x10mc;

/** Turns text into bytes and back. A charset goes by its canonical name. */
public final class Charsets {
    public static final String UTF_8 = "UTF-8";
    public static final String LATIN_1 = "ISO-8859-1";
    public static final String ASCII = "US-ASCII";

    private Charsets() { }

    public static String canonical(String name) {
        String upper = Texts.toUpper(name.toString());
        if (upper.equals(UTF_8) || upper.equals("UTF8")) {
            return UTF_8;
        }
        if (upper.equals(LATIN_1) || upper.equals("LATIN1")) {
            return LATIN_1;
        }
        if (upper.equals(ASCII) || upper.equals("ASCII")) {
            return ASCII;
        }
        throw Machine.unsupported("a charset other than UTF-8, ISO-8859-1 and US-ASCII");
    }

    public static String standard() {
        Machine.assume("the default charset is UTF-8");
        return UTF_8;
    }

    public static byte[] encode(String text, String charset) {
        boolean isUtf8 = charset.equals(UTF_8);
        String units = isUtf8 ? Texts.encodeUtf8(text) : text;
        int limit = charset.equals(ASCII) ? 0x80 : 0x100;
        byte[] bytes = new byte[isUtf8 ? units.length() : text.codePointCount(0, text.length())];
        int index = 0;
        for (int i = 0; i < bytes.length; i++) {
            int point = units.codePointAt(index);
            index += Character.charCount(point);
            bytes[i] = (byte) (point < limit ? point : '?');
        }
        return bytes;
    }

    public static String decode(byte[] bytes, int offset, int count, String charset) {
        boolean isAscii = charset.equals(ASCII);
        char[] units = new char[count];
        for (int i = 0; i < count; i++) {
            byte next = bytes[offset + i];
            units[i] = isAscii && next < 0 ? '\ufffd' : (char) (next & 0xff);
        }
        String text = String.valueOf(units);
        return charset.equals(UTF_8) ? Texts.decodeUtf8(text) : text;
    }
}
