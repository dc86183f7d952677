package java.io;

import java.util.Locale;
import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Callbacks;
import x10mc.Machine;

/** On the console, each call prints as a whole, takes no step and changes no state. */
@Anonymous
public class PrintStream extends OutputStream implements Appendable, Closeable {
    private static final String OWN = "print streams of the program";

    /** Null for the console. */
    protected final OutputStream out;
    private final boolean isError;
    private final boolean flushesLines;
    private boolean isClosed;
    private boolean hasFailed;

    private PrintStream(boolean isError) {
        out = null;
        this.isError = isError;
        flushesLines = false;
    }

    public PrintStream(OutputStream out) {
        this(out, false);
    }

    public PrintStream(OutputStream out, boolean flushesLines) {
        Machine.use(OWN);
        this.out = Objects.requireNonNull(out, "Null output stream");
        isError = false;
        this.flushesLines = flushesLines;
    }

    public static PrintStream x10mcConsole(boolean isError) {
        return new PrintStream(isError);
    }

    private void emit(String text) {
        if (Machine.isUsed(OWN) && out != null) {
            byte[] bytes = text.getBytes();
            write(bytes, 0, bytes.length);
        } else if (!Machine.watchesOutput() || !isError) {
            Machine.print(text);
        }
    }

    private void emitLine(String text) {
        if (Machine.isUsed(OWN) && getClass() != PrintStream.class) {
            synchronized (this) {
                print(text);
                emit("\n");
            }
        } else {
            emit(text + "\n");
        }
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) {
        if (Machine.isUsed(OWN) && out != null) {
            forward(bytes, offset, count);
        } else {
            emit(new String(bytes, offset, count));
        }
    }

    private synchronized void forward(byte[] bytes, int offset, int count) {
        if (isClosed) {
            hasFailed = true;
            return;
        }
        try {
            out.write(bytes, offset, count);
            if (flushesLines) {
                out.flush();
            }
        } catch (IOException failure) {
            hasFailed = true;
        }
    }

    @Override
    public void flush() {
        if (Machine.isUsed(OWN) && out != null) {
            synchronized (this) {
                try {
                    out.flush();
                } catch (IOException failure) {
                    hasFailed = true;
                }
            }
        }
    }

    @Override
    public void close() {
        if (!Machine.isUsed(OWN) || out == null) {
            Machine.assume("nothing is printed to the console after it is closed");
            return;
        }
        synchronized (this) {
            try {
                if (!isClosed) {
                    isClosed = true;
                    out.close();
                }
            } catch (IOException failure) {
                hasFailed = true;
            }
        }
    }

    public boolean checkError() {
        if (!Machine.isUsed(OWN) || out == null) {
            return false;
        }
        synchronized (this) {
            flush();
            return hasFailed;
        }
    }

    public void print(boolean value) {
        emit("" + value);
    }

    public void print(char value) {
        emit("" + value);
    }

    public void print(int value) {
        emit("" + value);
    }

    public void print(long value) {
        emit("" + value);
    }

    public void print(float value) {
        emit("" + value);
    }

    public void print(double value) {
        emit("" + value);
    }

    public void print(String value) {
        emit("" + value);
    }

    public void print(char[] value) {
        emit(String.valueOf(value));
    }

    public void print(Object value) {
        emit(String.valueOf(value));
    }

    public void println() {
        emit("\n");
    }

    public void println(boolean value) {
        emitLine("" + value);
    }

    public void println(char value) {
        emitLine("" + value);
    }

    public void println(int value) {
        emitLine("" + value);
    }

    public void println(long value) {
        emitLine("" + value);
    }

    public void println(float value) {
        emitLine("" + value);
    }

    public void println(double value) {
        emitLine("" + value);
    }

    public void println(String value) {
        emitLine(value);
    }

    public void println(char[] value) {
        emitLine(String.valueOf(value));
    }

    public void println(Object value) {
        emitLine(String.valueOf(value));
    }

    public PrintStream printf(String format, Object... arguments) {
        return format(format, arguments);
    }

    public PrintStream printf(Locale locale, String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public PrintStream format(String format, Object... arguments) {
        Callbacks.admitInPrinting(arguments);
        emit(String.format(format, arguments));
        return this;
    }

    public PrintStream format(Locale locale, String format, Object... arguments) {
        Callbacks.admitInPrinting(arguments);
        emit(String.format(locale, format, arguments));
        return this;
    }

    @Override
    public PrintStream append(CharSequence value) {
        print(String.valueOf(value));
        return this;
    }

    @Override
    public PrintStream append(CharSequence value, int begin, int end) {
        return append((value == null ? "null" : value).subSequence(begin, end));
    }

    @Override
    public PrintStream append(char value) {
        print(value);
        return this;
    }
}
