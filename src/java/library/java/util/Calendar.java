package java.util;

import java.time.LocalDateTime;
import x10mc.Dates;
import x10mc.Machine;

/** Only as a reading of the clock. */
public class Calendar {
    public static final int YEAR = 1;
    public static final int MONTH = 2;
    public static final int DAY_OF_MONTH = 5;
    public static final int HOUR_OF_DAY = 11;
    public static final int MINUTE = 12;
    public static final int SECOND = 13;
    public static final int MILLISECOND = 14;

    private final long millis;

    private Calendar(long millis) {
        this.millis = millis;
    }

    public static Calendar getInstance() {
        return new Calendar(System.currentTimeMillis());
    }

    public final Date getTime() {
        return new Date(millis);
    }

    public long getTimeInMillis() {
        return millis;
    }

    public int get(int field) {
        LocalDateTime moment = Dates.local(millis);
        return switch (field) {
            case YEAR -> moment.getYear();
            case MONTH -> moment.getMonthValue() - 1;
            case DAY_OF_MONTH -> moment.getDayOfMonth();
            case HOUR_OF_DAY -> moment.getHour();
            case MINUTE -> moment.getMinute();
            case SECOND -> moment.getSecond();
            case MILLISECOND -> Math.floorMod(millis, 1000);
            default -> throw Machine.unsupported("this field of a Calendar");
        };
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Calendar calendar && calendar.millis == millis;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(millis);
    }
}
