package x10mc;

import java.util.MissingFormatArgumentException;

/** {@code String.format}, for the locales that write numbers as English does. There are no others here. */
public final class Formats {
    public static final String LOCALE = "the default locale is en_US";

    private Formats() { }

    public static String format(String format, Object[] arguments) {
        String text = "";
        int position = 0;
        int ordinary = 0;
        int last = -1;
        // A malformed specifier is reported before any argument is looked at.
        for (Specifier next = Specifier.parseAll(format); next != null; next = next.following) {
            text += Texts.slice(format, position, next.begin);
            position = next.end;
            Object argument = null;
            if (next.takesArgument()) {
                if (!next.has('<')) {
                    last = next.index > 0 ? next.index - 1 : ordinary++;
                }
                if (last < 0 || arguments != null && last >= arguments.length) {
                    throw new MissingFormatArgumentException(Texts.slice(format, next.begin, next.end));
                }
                argument = arguments == null ? null : arguments[last];
            }
            text += next.format(argument);
        }
        return text + Texts.slice(format, position, format.length());
    }
}
