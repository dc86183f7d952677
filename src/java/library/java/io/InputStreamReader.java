package java.io;

import java.nio.charset.Charset;
import java.util.Objects;
import x10mc.Charsets;

public class InputStreamReader extends Reader {
    private static final int CAPACITY = 8192;
    private static final int LONGEST_CHARACTER = 4;

    private final InputStream in;
    private final String charset;
    /** Null once it is closed. */
    private String pending = "";

    public InputStreamReader(InputStream in) {
        this(in, Charsets.standard());
    }

    public InputStreamReader(InputStream in, Charset charset) {
        this(in, charset.name());
    }

    public InputStreamReader(InputStream in, String charset) {
        super(in);
        this.in = in;
        this.charset = Charsets.canonical(charset);
    }

    private void fill() throws IOException {
        byte[] bytes = new byte[CAPACITY + LONGEST_CHARACTER];
        int count = Math.max(0, in.read(bytes, 0, CAPACITY));
        for (int missing = missingBytes(bytes, count); missing > 0; missing--) {
            count += Math.max(0, in.read(bytes, count, 1));
        }
        pending = Charsets.decode(bytes, 0, count, charset);
    }

    /** How many more bytes the last character needs. */
    private int missingBytes(byte[] bytes, int count) {
        for (int seen = 1; seen < LONGEST_CHARACTER && seen <= count && charset.equals(Charsets.UTF_8); seen++) {
            int length = Integer.numberOfLeadingZeros(~bytes[count - seen] << Integer.SIZE - Byte.SIZE);
            if (length != 1) {
                return Math.min(length, LONGEST_CHARACTER) - seen;
            }
        }
        return 0;
    }

    private String open() throws IOException {
        if (pending == null) {
            throw new IOException("Stream closed");
        }
        return pending;
    }

    @Override
    public int read(char[] into, int offset, int count) throws IOException {
        synchronized (lock) {
            Objects.checkFromIndexSize(offset, count, into.length);
            if (open().isEmpty() && count > 0) {
                fill();
            }
            int taken = Math.min(count, pending.length());
            pending.getChars(0, taken, into, offset);
            pending = pending.substring(taken);
            return taken == 0 && count > 0 ? -1 : taken;
        }
    }

    @Override
    public boolean ready() throws IOException {
        synchronized (lock) {
            return !open().isEmpty() || in.available() > 0;
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            pending = null;
            in.close();
        }
    }
}
