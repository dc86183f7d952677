package java.util;

import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import x10mc.Formats;
import x10mc.Machine;
import x10mc.Numerals;

/** For tokens between white space, and for lines. */
public final class Scanner implements Iterator<String>, Closeable {
    private static final int CHUNK = 1024;
    private static final String LINE_ENDS = "\n\r\u2028\u2029\u0085";

    private final Reader source;
    private boolean isExhausted;
    /** What has been read and not yet used. Null once it is closed. */
    private String pending = "";

    public Scanner(String text) {
        source = null;
        isExhausted = true;
        pending = text.toString();
    }

    public Scanner(Readable source) {
        if (!(Objects.requireNonNull(source, "source") instanceof Reader reader)) {
            throw Machine.unsupported("a Scanner for what is no Reader");
        }
        this.source = reader;
    }

    public Scanner(InputStream source) {
        this(new InputStreamReader(source));
    }

    public Scanner(File source) throws FileNotFoundException {
        this(new FileInputStream(source));
    }

    public Scanner useLocale(Locale locale) {
        return this;
    }

    /** Reads on until the index is within what is pending, if it can. */
    private boolean has(int index) {
        String known = pending;
        if (known == null) {
            throw new IllegalStateException("Scanner closed");
        }
        // The JDK's scanner writes even when it only looks ahead, so two threads that ask race.
        pending = known;
        while (index >= pending.length() && !isExhausted) {
            char[] units = new char[CHUNK];
            int count;
            try {
                count = source.read(units, 0, CHUNK);
            } catch (IOException failure) {
                count = -1;
            }
            isExhausted = count < 0;
            pending += new String(units, 0, Math.max(0, count));
        }
        return index < pending.length();
    }

    private int skip(int from, boolean isBlank) {
        int end = from;
        while (has(end) && Character.isWhitespace(pending.charAt(end)) == isBlank) {
            end++;
        }
        return end;
    }

    /** Empty at the end. */
    private String peek() {
        int begin = skip(0, true);
        int end = skip(begin, false);
        return pending.substring(begin, end);
    }

    private String take(boolean fits) {
        String token = peek();
        pending = pending.stripLeading();
        if (token.isEmpty()) {
            throw new NoSuchElementException();
        }
        if (!fits) {
            throw new InputMismatchException();
        }
        pending = pending.substring(token.length());
        return token;
    }

    private String peekNumber() {
        Machine.assume(Formats.LOCALE);
        String token = peek();
        if (token.contains(",") && Numerals.isReal(token.replace(",", ""))) {
            throw Machine.unsupported("scanning a number with commas");
        }
        return token;
    }

    @Override
    public boolean hasNext() {
        return !peek().isEmpty();
    }

    @Override
    public String next() {
        return take(true);
    }

    public boolean hasNextInt() {
        return Numerals.isInteger(peekNumber(), 10, Integer.SIZE, true);
    }

    public int nextInt() {
        return Integer.parseInt(take(hasNextInt()));
    }

    public boolean hasNextLong() {
        return Numerals.isInteger(peekNumber(), 10, Long.SIZE, true);
    }

    public long nextLong() {
        return Long.parseLong(take(hasNextLong()));
    }

    public boolean hasNextDouble() {
        String token = peekNumber();
        return Numerals.isReal(token) && "fFdD".indexOf(token.charAt(token.length() - 1)) < 0;
    }

    public double nextDouble() {
        return Double.parseDouble(take(hasNextDouble()));
    }

    public float nextFloat() {
        return Float.parseFloat(take(hasNextDouble()));
    }

    public boolean hasNextBoolean() {
        return peek().equalsIgnoreCase("true") || peek().equalsIgnoreCase("false");
    }

    public boolean nextBoolean() {
        return Boolean.parseBoolean(take(hasNextBoolean()));
    }

    public boolean hasNextLine() {
        return has(0);
    }

    public String nextLine() {
        if (!has(0)) {
            throw new NoSuchElementException("No line found");
        }
        int end = 0;
        while (has(end) && LINE_ENDS.indexOf(pending.charAt(end)) < 0) {
            end++;
        }
        boolean isPair = pending.startsWith("\r", end) && has(end + 1) && pending.charAt(end + 1) == '\n';
        String line = pending.substring(0, end);
        pending = pending.substring(Math.min(pending.length(), end + (isPair ? 2 : 1)));
        return line;
    }

    @Override
    public void close() {
        pending = null;
        try {
            if (source != null) {
                source.close();
            }
        } catch (IOException ignored) {
            // As in the JDK.
        }
    }
}
