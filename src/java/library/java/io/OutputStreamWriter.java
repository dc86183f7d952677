package java.io;

import java.nio.charset.Charset;
import x10mc.Charsets;

/** As in the JDK, text stays here until it is flushed or there is much of it. */
public class OutputStreamWriter extends Writer {
    private static final int CAPACITY = 8192;

    private final OutputStream out;
    private final String charset;
    /** Null once it is closed. */
    private String pending = "";

    public OutputStreamWriter(OutputStream out) {
        this(out, Charsets.standard());
    }

    public OutputStreamWriter(OutputStream out, Charset charset) {
        this(out, charset.name());
    }

    public OutputStreamWriter(OutputStream out, String charset) {
        super(out);
        this.out = out;
        this.charset = Charsets.canonical(charset);
    }

    @Override
    public void write(char[] units, int offset, int count) throws IOException {
        write(new String(units, offset, count), 0, count);
    }

    @Override
    public void write(int unit) throws IOException {
        write(String.valueOf((char) unit), 0, 1);
    }

    @Override
    public void write(String text, int offset, int count) throws IOException {
        synchronized (lock) {
            pending = open() + text.substring(offset, offset + count);
            if (pending.length() > CAPACITY && !Character.isHighSurrogate(pending.charAt(pending.length() - 1))) {
                drain();
            }
        }
    }

    private String open() throws IOException {
        if (pending == null) {
            throw new IOException("Stream closed");
        }
        return pending;
    }

    private void drain() throws IOException {
        byte[] bytes = Charsets.encode(open(), charset);
        pending = "";
        if (bytes.length > 0) {
            out.write(bytes, 0, bytes.length);
        }
    }

    @Override
    public void flush() throws IOException {
        synchronized (lock) {
            drain();
            out.flush();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            if (pending != null) {
                flush();
                pending = null;
                out.close();
            }
        }
    }
}
