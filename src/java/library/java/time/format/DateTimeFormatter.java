package java.time.format;

import java.time.temporal.TemporalAccessor;
import x10mc.Dates;
import x10mc.Formats;
import x10mc.Machine;

public final class DateTimeFormatter {
    private final String pattern;

    private DateTimeFormatter(String pattern) {
        this.pattern = pattern;
    }

    public static DateTimeFormatter ofPattern(String pattern) {
        Machine.assume(Formats.LOCALE);
        return new DateTimeFormatter(pattern.toString());
    }

    public String format(TemporalAccessor value) {
        return Dates.format(pattern, value);
    }
}
