package java.util;

import x10mc.Anonymous;
import x10mc.Formats;
import x10mc.Machine;

/** There are only those that write numbers and letters alike, so the library can ignore which it is given. */
@Anonymous
public final class Locale implements java.io.Serializable {
    public static final Locale ROOT = new Locale("");
    public static final Locale ENGLISH = new Locale("en");
    public static final Locale US = new Locale("en_US");

    private final String name;

    private Locale(CharSequence name) {
        this.name = name.toString();
    }

    public static Locale getDefault() {
        Machine.assume(Formats.LOCALE);
        return US;
    }

    public static void setDefault(Locale locale) {
        Objects.requireNonNull(locale);
        Machine.assume(Formats.LOCALE);
    }

    @Override
    public String toString() {
        return name;
    }
}
