package java.io;

import java.util.Locale;

public class PrintWriter extends Writer {
    protected Writer out;
    private final boolean flushesLines;
    private boolean hasFailed;

    public PrintWriter(Writer out) {
        this(out, false);
    }

    public PrintWriter(Writer out, boolean flushesLines) {
        super(out);
        this.out = out;
        this.flushesLines = flushesLines;
    }

    public PrintWriter(OutputStream out) {
        this(out, false);
    }

    public PrintWriter(OutputStream out, boolean flushesLines) {
        this(new OutputStreamWriter(out), flushesLines);
    }

    private Writer open() throws IOException {
        if (out == null) {
            throw new IOException("Stream closed");
        }
        return out;
    }

    @Override
    public void write(int unit) {
        synchronized (lock) {
            try {
                open().write(unit);
            } catch (IOException failure) {
                hasFailed = true;
            }
        }
    }

    @Override
    public void write(char[] units) {
        write(units, 0, units.length);
    }

    @Override
    public void write(char[] units, int offset, int count) {
        synchronized (lock) {
            try {
                open().write(units, offset, count);
            } catch (IOException failure) {
                hasFailed = true;
            }
        }
    }

    @Override
    public void write(String text) {
        write(text, 0, text.length());
    }

    @Override
    public void write(String text, int offset, int count) {
        synchronized (lock) {
            try {
                open().write(text, offset, count);
            } catch (IOException failure) {
                hasFailed = true;
            }
        }
    }

    @Override
    public void flush() {
        synchronized (lock) {
            try {
                open().flush();
            } catch (IOException failure) {
                hasFailed = true;
            }
        }
    }

    @Override
    public void close() {
        synchronized (lock) {
            try {
                if (out != null) {
                    out.close();
                    out = null;
                }
            } catch (IOException failure) {
                hasFailed = true;
            }
        }
    }

    public boolean checkError() {
        synchronized (lock) {
            if (out != null) {
                flush();
            }
            return hasFailed;
        }
    }

    private void writeAndFlush(String text, String end) {
        synchronized (lock) {
            try {
                write(text);
                open().write(end);
                if (flushesLines) {
                    out.flush();
                }
            } catch (IOException failure) {
                hasFailed = true;
            }
        }
    }

    public void print(boolean value) {
        write("" + value);
    }

    public void print(char value) {
        write("" + value);
    }

    public void print(int value) {
        write("" + value);
    }

    public void print(long value) {
        write("" + value);
    }

    public void print(float value) {
        write("" + value);
    }

    public void print(double value) {
        write("" + value);
    }

    public void print(String value) {
        write("" + value);
    }

    public void print(char[] value) {
        write(String.valueOf(value));
    }

    public void print(Object value) {
        write(String.valueOf(value));
    }

    public void println() {
        println("");
    }

    public void println(boolean value) {
        writeAndFlush("" + value, "\n");
    }

    public void println(char value) {
        writeAndFlush("" + value, "\n");
    }

    public void println(int value) {
        writeAndFlush("" + value, "\n");
    }

    public void println(long value) {
        writeAndFlush("" + value, "\n");
    }

    public void println(float value) {
        writeAndFlush("" + value, "\n");
    }

    public void println(double value) {
        writeAndFlush("" + value, "\n");
    }

    public void println(String value) {
        writeAndFlush("" + value, "\n");
    }

    public void println(char[] value) {
        println(String.valueOf(value));
    }

    public void println(Object value) {
        println(String.valueOf(value));
    }

    public PrintWriter printf(String format, Object... arguments) {
        return format(format, arguments);
    }

    public PrintWriter printf(Locale locale, String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public PrintWriter format(String format, Object... arguments) {
        synchronized (lock) {
            writeAndFlush(String.format(format, arguments), "");
        }
        return this;
    }

    public PrintWriter format(Locale locale, String format, Object... arguments) {
        synchronized (lock) {
            writeAndFlush(String.format(locale, format, arguments), "");
        }
        return this;
    }

    @Override
    public PrintWriter append(CharSequence value) {
        write(String.valueOf(value));
        return this;
    }

    @Override
    public PrintWriter append(CharSequence value, int begin, int end) {
        return append((value == null ? "null" : value).subSequence(begin, end));
    }

    @Override
    public PrintWriter append(char value) {
        write(value);
        return this;
    }
}
