package java.time;

import x10mc.Dates;

final class LocalDateTimePatch {
    private LocalDateTimePatch() { }

    static LocalDateTime now() {
        return Dates.local(System.currentTimeMillis());
    }

    static String toString(LocalDateTime moment) {
        return moment.toLocalDate() + "T" + moment.toLocalTime();
    }
}
