package java.io;

/** Its buffer is a string, which costs a state less than the JDK's array. */
public class BufferedWriter extends Writer {
    private static final int CAPACITY = 8192;

    private final Writer out;
    private final int capacity;
    /** Null once it is closed. */
    private String pending = "";

    public BufferedWriter(Writer out) {
        this(out, CAPACITY);
    }

    public BufferedWriter(Writer out, int capacity) {
        super(out);
        if (capacity <= 0) {
            throw new IllegalArgumentException("Buffer size <= 0");
        }
        this.out = out;
        this.capacity = capacity;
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
            drain(pending.length() - pending.length() % capacity);
        }
    }

    public void newLine() throws IOException {
        write("\n");
    }

    private String open() throws IOException {
        if (pending == null) {
            throw new IOException("Stream closed");
        }
        return pending;
    }

    private void drain(int count) throws IOException {
        if (count > 0) {
            out.write(pending, 0, count);
            pending = pending.substring(count);
        }
    }

    @Override
    public void flush() throws IOException {
        synchronized (lock) {
            drain(open().length());
            out.flush();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            if (pending != null) {
                try (out) {
                    drain(pending.length());
                } finally {
                    pending = null;
                }
            }
        }
    }
}
