package java.text;

import java.util.Date;
import java.util.Locale;
import x10mc.Dates;

public class SimpleDateFormat extends DateFormat {
    private final String pattern;

    public SimpleDateFormat(String pattern) {
        this.pattern = pattern.toString();
    }

    public SimpleDateFormat(String pattern, Locale locale) {
        this(pattern);
    }

    @Override
    String formatAny(Object value) {
        if (!(value instanceof Date || value instanceof Number)) {
            throw new IllegalArgumentException("Cannot format given Object as a Date");
        }
        work();
        long millis = value instanceof Date date ? date.getTime() : ((Number) value).longValue();
        return Dates.format(pattern, Dates.local(millis));
    }
}
