package java.io;

import java.util.Objects;
import java.util.stream.Stream;
import x10mc.Machine;

/** Its buffer is a string, which costs a state less than the JDK's array. */
public class BufferedReader extends Reader {
    private static final int CAPACITY = 8192;

    private final Reader in;
    /** Null once it is closed. */
    private String pending = "";
    private boolean followsReturn;

    public BufferedReader(Reader in) {
        this(in, CAPACITY);
    }

    public BufferedReader(Reader in, int capacity) {
        super(in);
        if (capacity <= 0) {
            throw new IllegalArgumentException("Buffer size <= 0");
        }
        this.in = in;
    }

    private String open() throws IOException {
        if (pending == null) {
            throw new IOException("Stream closed");
        }
        return pending;
    }

    private boolean hasMore() throws IOException {
        if (open().isEmpty()) {
            char[] units = new char[CAPACITY];
            pending = new String(units, 0, Math.max(0, in.read(units, 0, CAPACITY)));
        }
        if (followsReturn && !pending.isEmpty()) {
            followsReturn = false;
            pending = pending.substring(pending.startsWith("\n") ? 1 : 0);
            return hasMore();
        }
        return !pending.isEmpty();
    }

    @Override
    public int read(char[] into, int offset, int count) throws IOException {
        synchronized (lock) {
            Objects.checkFromIndexSize(offset, count, into.length);
            if (count > 0 && !hasMore()) {
                return -1;
            }
            int taken = Math.min(count, open().length());
            pending.getChars(0, taken, into, offset);
            pending = pending.substring(taken);
            return taken;
        }
    }

    public String readLine() throws IOException {
        synchronized (lock) {
            String line = null;
            while (hasMore()) {
                int end = (pending.replace('\r', '\n') + "\n").indexOf('\n');
                line = (line == null ? "" : line) + pending.substring(0, end);
                if (end < pending.length()) {
                    followsReturn = pending.charAt(end) == '\r';
                    pending = pending.substring(end + 1);
                    break;
                }
                pending = "";
            }
            return line;
        }
    }

    public Stream<String> lines() {
        return Stream.generate(this::uncheckedLine).takeWhile(Objects::nonNull);
    }

    private String uncheckedLine() {
        try {
            return readLine();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public boolean ready() throws IOException {
        synchronized (lock) {
            return (!open().isEmpty() || in.ready()) && hasMore();
        }
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public void mark(int limit) throws IOException {
        throw Machine.unsupported("marks in a BufferedReader");
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            if (pending != null) {
                pending = null;
                in.close();
            }
        }
    }
}
