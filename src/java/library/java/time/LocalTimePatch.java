package java.time;

import x10mc.Dates;

final class LocalTimePatch {
    private LocalTimePatch() { }

    static LocalTime now() {
        return LocalDateTime.now().toLocalTime();
    }

    static String toString(LocalTime time) {
        return Dates.timeText(time, false);
    }
}
