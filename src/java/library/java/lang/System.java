package java.lang;

import java.io.InputStream;
import java.io.PrintStream;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import x10mc.ArrayCopies;
import x10mc.Machine;
import x10mc.Settings;
import x10mc.StandardInput;

public final class System {
    public static final InputStream in = new StandardInput();
    public static final PrintStream out = PrintStream.x10mcConsole(false);
    public static final PrintStream err = PrintStream.x10mcConsole(true);

    private System() { }

    /** The clock starts at the seed, since programs seed their generators from it. */
    public static long currentTimeMillis() {
        Machine.assume("time passes in one way: with each reading, and by at least what was slept");
        return (Machine.seed() & 0xffff_ffffL) + Machine.readTime();
    }

    public static long nanoTime() {
        return currentTimeMillis() * 1_000_000;
    }

    public static void arraycopy(Object source, int from, Object target, int to, int count) {
        ArrayCopies.copy(source, from, target, to, count);
    }

    public static int identityHashCode(Object object) {
        return object == null ? 0 : Machine.identityHash(object);
    }

    public static String lineSeparator() {
        return "\n";
    }

    public static String getProperty(String key) {
        return Settings.get(key);
    }

    public static String getProperty(String key, String otherwise) {
        String value = Settings.get(key);
        return value == null ? otherwise : value;
    }

    public static String setProperty(String key, String value) {
        return Settings.set(key, Objects.requireNonNull(value));
    }

    public static String clearProperty(String key) {
        return Settings.set(key, null);
    }

    public static String getenv(String name) {
        Objects.requireNonNull(name);
        Machine.assume("no environment variable is set");
        return null;
    }

    public static Map<String, String> getenv() {
        Machine.assume("no environment variable is set");
        return Collections.emptyMap();
    }

    @SuppressWarnings("removal")
    public static SecurityManager getSecurityManager() {
        return null;
    }

    public static void exit(int code) {
        Runtime.stop(code);
    }

    public static void gc() {
        Machine.assume("no object is finalised");
    }

    public static void runFinalization() {
        gc();
    }
}
