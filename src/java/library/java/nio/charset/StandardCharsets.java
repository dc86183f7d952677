package java.nio.charset;

import x10mc.Charsets;

public final class StandardCharsets {
    public static final Charset UTF_8 = new Charset(Charsets.UTF_8);
    public static final Charset ISO_8859_1 = new Charset(Charsets.LATIN_1);
    public static final Charset US_ASCII = new Charset(Charsets.ASCII);

    private StandardCharsets() { }
}
