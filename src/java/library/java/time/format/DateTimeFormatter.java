package java.time.format;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.TemporalAccessor;
import x10mc.Dates;
import x10mc.Formats;
import x10mc.Machine;

public final class DateTimeFormatter {
    public static final DateTimeFormatter ISO_LOCAL_DATE = new DateTimeFormatter("yyyy-MM-dd", false);
    public static final DateTimeFormatter ISO_LOCAL_TIME = new DateTimeFormatter("HH:mm:ss", true);
    public static final DateTimeFormatter ISO_LOCAL_DATE_TIME = new DateTimeFormatter("yyyy-MM-dd'T'HH:mm:ss", true);

    private final String pattern;
    /** Whether the fraction of the second follows, in as few digits as it needs. */
    private final boolean hasFraction;

    private DateTimeFormatter(String pattern, boolean hasFraction) {
        this.pattern = pattern;
        this.hasFraction = hasFraction;
    }

    public static DateTimeFormatter ofPattern(String pattern) {
        Machine.assume(Formats.LOCALE);
        return new DateTimeFormatter(pattern.toString(), false);
    }

    public String format(TemporalAccessor value) {
        String text = Dates.format(pattern, value);
        if (!hasFraction) {
            return text;
        }
        int fraction = (value instanceof LocalDateTime moment ? moment.toLocalTime() : (LocalTime) value).getNano();
        if (fraction == 0) {
            return text;
        }
        int digits = 9;
        while (fraction % 10 == 0) {
            fraction /= 10;
            digits--;
        }
        return text + "." + Dates.padded(fraction, digits);
    }
}
