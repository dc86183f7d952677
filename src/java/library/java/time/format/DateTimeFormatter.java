package java.time.format;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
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
        if (value instanceof LocalDateTime moment) {
            return Dates.format(pattern, moment.toLocalDate(), moment.toLocalTime());
        }
        return Dates.format(
            pattern, value instanceof LocalDate date ? date : null, value instanceof LocalTime time ? time : null);
    }
}
