package x10mc;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Date;

/** The calendar, in UTC and in English. */
public final class Dates {
    /** Keeps the calendar out of programs that only format other things. */
    public static final String FEATURE = "dates";

    private static final int SECONDS_PER_DAY = 86_400;
    private static final int NANOS_PER_MILLI = 1_000_000;

    private Dates() { }

    public static LocalDateTime at(long second, int nano) {
        long nanoOfDay = Math.floorMod(second, SECONDS_PER_DAY) * 1_000_000_000L + nano;
        LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(second, SECONDS_PER_DAY));
        return LocalDateTime.of(date, LocalTime.ofNanoOfDay(nanoOfDay));
    }

    public static LocalDateTime local(long millis) {
        Machine.assume("the time zone is UTC");
        return at(Math.floorDiv(millis, 1000), Math.floorMod(millis, 1000) * NANOS_PER_MILLI);
    }

    public static String padded(int number, int width) {
        return Texts.replace(Texts.pad("" + number, width), " ", "0");
    }

    /** As ISO 8601 writes it, with the fraction in groups of three digits. */
    public static String timeText(LocalTime time, boolean needsSeconds) {
        String text = padded(time.getHour(), 2) + ":" + padded(time.getMinute(), 2);
        int nano = time.getNano();
        if (needsSeconds || time.getSecond() != 0 || nano != 0) {
            text += ":" + padded(time.getSecond(), 2);
        }
        int digits = nano % NANOS_PER_MILLI == 0 ? 3 : nano % 1000 == 0 ? 6 : 9;
        return nano == 0 ? text : text + "." + padded(nano, 9).substring(0, digits);
    }

    /** As {@code %t} does with this letter. */
    static String convert(char letter, Object value) {
        String pattern = switch (letter) {
            case 'H' -> "HH";
            case 'M' -> "mm";
            case 'S' -> "ss";
            case 'L' -> "SSS";
            case 'R' -> "HH:mm";
            case 'T' -> "HH:mm:ss";
            case 'Y' -> "yyyy";
            case 'm' -> "MM";
            case 'd' -> "dd";
            case 'D' -> "MM/dd/yy";
            case 'F' -> "yyyy-MM-dd";
            default -> throw Machine.unsupported("this letter after %t");
        };
        if (value instanceof Date date) {
            return format(pattern, local(date.getTime()));
        }
        return format(pattern, value instanceof Long millis ? local(millis) : value);
    }

    /** Knows the letters that mean the same to SimpleDateFormat and to DateTimeFormatter, and the local times. */
    public static String format(String pattern, Object value) {
        String text = "";
        int end;
        for (int begin = 0; begin < pattern.length(); begin = end) {
            char letter = pattern.charAt(begin);
            end = begin + 1;
            if (letter == '\'' && pattern.indexOf('\'', end) > end) {
                end = pattern.indexOf('\'', end) + 1;
                text += pattern.substring(begin + 1, end - 1);
            } else if (Character.isLetter(letter) || "'[]{}#".indexOf(letter) >= 0) {
                while (end < pattern.length() && pattern.charAt(end) == letter) {
                    end++;
                }
                text += field(pattern.substring(begin, end), value);
            } else {
                text += letter;
            }
        }
        return text;
    }

    private static String field(String letters, Object value) {
        String text = null;
        if (value instanceof LocalDateTime moment) {
            text = dateField(letters, moment.toLocalDate());
            text = text != null ? text : timeField(letters, moment.toLocalTime());
        } else if (value instanceof LocalDate date) {
            text = dateField(letters, date);
        } else if (value instanceof LocalTime time) {
            text = timeField(letters, time);
        }
        if (text == null) {
            throw Machine.unsupported("this pattern for dates");
        }
        return text;
    }

    private static String dateField(String letters, LocalDate date) {
        return switch (letters) {
            case "yyyy" -> padded(date.getYear(), 4);
            case "yy" -> padded(date.getYear() % 100, 2);
            case "M", "MM" -> padded(date.getMonthValue(), letters.length());
            case "MMM" -> name("JanFebMarAprMayJunJulAugSepOctNovDec", date.getMonthValue() - 1);
            case "d", "dd" -> padded(date.getDayOfMonth(), letters.length());
            case "E", "EEE" -> name("ThuFriSatSunMonTueWed", Math.floorMod(date.toEpochDay(), 7));
            default -> null;
        };
    }

    private static String timeField(String letters, LocalTime time) {
        return switch (letters) {
            case "H", "HH" -> padded(time.getHour(), letters.length());
            case "h", "hh" -> padded((time.getHour() + 11) % 12 + 1, letters.length());
            case "m", "mm" -> padded(time.getMinute(), letters.length());
            case "s", "ss" -> padded(time.getSecond(), letters.length());
            case "SSS" -> padded(time.getNano() / NANOS_PER_MILLI, 3);
            case "a" -> time.getHour() < 12 ? "AM" : "PM";
            default -> null;
        };
    }

    private static String name(String names, int index) {
        return names.substring(3 * index, 3 * index + 3);
    }
}
