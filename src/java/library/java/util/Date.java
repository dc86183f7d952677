package java.util;

import java.time.Instant;
import x10mc.Dates;
import x10mc.Machine;

public class Date implements java.io.Serializable, Cloneable, Comparable<Date> {
    private long millis;

    public Date() {
        this(System.currentTimeMillis());
    }

    public Date(long millis) {
        Machine.use(Dates.FEATURE);
        this.millis = millis;
    }

    public static Date from(Instant instant) {
        return new Date(instant.toEpochMilli());
    }

    public Instant toInstant() {
        return Instant.ofEpochMilli(getTime());
    }

    public long getTime() {
        return millis;
    }

    public void setTime(long newMillis) {
        // A field that nobody reads would be dropped, and its races with it.
        millis += newMillis - millis;
    }

    public boolean before(Date other) {
        return millis < other.millis;
    }

    public boolean after(Date other) {
        return millis > other.millis;
    }

    @Override
    public int compareTo(Date other) {
        return Long.compare(millis, other.millis);
    }

    @Override
    public Object clone() {
        return x10mcCopy();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Date date && date.getTime() == getTime();
    }

    @Override
    public int hashCode() {
        return Long.hashCode(getTime());
    }

    @Override
    public String toString() {
        return Dates.format("EEE MMM dd HH:mm:ss 'UTC' yyyy", Dates.local(millis));
    }
}
