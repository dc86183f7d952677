package java.text;

import java.util.Date;
import x10mc.Machine;

/** Only the static method, with placeholders that hold one digit and nothing else. */
public class MessageFormat {
    private MessageFormat() { }

    public static String format(String pattern, Object... arguments) {
        String text = "";
        boolean isQuoted = false;
        int next = 0;
        while (next < pattern.length()) {
            char letter = pattern.charAt(next++);
            if (letter == '\'' && pattern.startsWith("'", next)) {
                text += letter;
                next++;
            } else if (letter == '\'') {
                isQuoted = !isQuoted;
            } else if (letter == '{' && !isQuoted) {
                int index = pattern.startsWith("}", next + 1) ? "0123456789".indexOf(pattern.charAt(next)) : -1;
                if (index < 0) {
                    throw Machine.unsupported("this placeholder of a MessageFormat");
                }
                text += arguments != null && index < arguments.length ? shown(arguments[index]) : "{" + index + "}";
                next += 2;
            } else {
                text += letter;
            }
        }
        return text;
    }

    private static String shown(Object argument) {
        if (argument instanceof Date) {
            throw Machine.unsupported("a Date in a MessageFormat");
        }
        return argument instanceof Number ? NumberFormat.getInstance().format(argument) : "" + argument;
    }
}
