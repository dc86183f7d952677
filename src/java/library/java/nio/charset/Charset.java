package java.nio.charset;

import x10mc.Anonymous;
import x10mc.Charsets;

@Anonymous
public class Charset implements Comparable<Charset> {
    private final String name;

    Charset(String name) {
        this.name = name;
    }

    public static Charset forName(String name) {
        String canonical = Charsets.canonical(name);
        if (canonical.equals(Charsets.UTF_8)) {
            return StandardCharsets.UTF_8;
        }
        return canonical.equals(Charsets.ASCII) ? StandardCharsets.US_ASCII : StandardCharsets.ISO_8859_1;
    }

    public static Charset defaultCharset() {
        return forName(Charsets.standard());
    }

    public final String name() {
        return name;
    }

    @Override
    public final int compareTo(Charset other) {
        return name.compareToIgnoreCase(other.name);
    }

    @Override
    public final boolean equals(Object other) {
        return this == other;
    }

    @Override
    public final int hashCode() {
        return name.hashCode();
    }

    @Override
    public final String toString() {
        return name;
    }
}
