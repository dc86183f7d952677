package x10mc;

import java.io.InputStream;
import java.util.Objects;

/** Reads the text of --stdin. A read is one step, as the JDK's stream has a lock. */
@Anonymous
public final class StandardInput extends InputStream {
    private int position;

    /** One char for each byte. */
    private static String contents() {
        String text = Machine.input();
        if (text == null) {
            throw Machine.unsupported("reading the standard input without --stdin");
        }
        return Texts.encodeUtf8(text);
    }

    /** At most so many bytes, each as a char. */
    public String take(int count) {
        String bytes = contents();
        Machine.enter();
        int begin = position;
        int end = begin + Math.min(count, Texts.length(bytes) - begin);
        position = end;
        Machine.exit();
        return Texts.slice(bytes, begin, end);
    }

    @Override
    public int read() {
        String next = take(1);
        return next.isEmpty() ? -1 : next.charAt(0);
    }

    @Override
    public int read(byte[] into, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, into.length);
        String bytes = take(count);
        for (int i = 0; i < bytes.length(); i++) {
            into[offset + i] = (byte) bytes.charAt(i);
        }
        return bytes.isEmpty() && count > 0 ? -1 : bytes.length();
    }

    @Override
    public int available() {
        int length = contents().length();
        Machine.enter();
        int rest = length - position;
        Machine.exit();
        return rest;
    }
}
