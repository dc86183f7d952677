package java.time;

import x10mc.Dates;

final class InstantPatch {
    private InstantPatch() { }

    static Instant now() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }

    static String toString(Instant instant) {
        LocalDateTime moment = Dates.at(instant.getEpochSecond(), instant.getNano());
        return moment.toLocalDate() + "T" + Dates.timeText(moment.toLocalTime(), true) + "Z";
    }
}
