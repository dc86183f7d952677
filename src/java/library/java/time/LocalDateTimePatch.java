package java.time;

import x10mc.Dates;
import x10mc.Machine;

final class LocalDateTimePatch {
    private LocalDateTimePatch() { }

    static LocalDateTime now() {
        Machine.use(Dates.FEATURE);
        return Dates.local(System.currentTimeMillis());
    }

    static String toString(LocalDateTime moment) {
        return moment.toLocalDate() + "T" + moment.toLocalTime();
    }
}
