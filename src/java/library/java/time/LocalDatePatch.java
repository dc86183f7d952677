package java.time;

import x10mc.Dates;

final class LocalDatePatch {
    private LocalDatePatch() { }

    static LocalDate now() {
        return LocalDateTime.now().toLocalDate();
    }

    static String toString(LocalDate date) {
        int year = date.getYear();
        return (year < 0 ? "-" : year > 9999 ? "+" : "") + Dates.padded(Math.abs(year), 4) + "-"
            + Dates.padded(date.getMonthValue(), 2) + "-" + Dates.padded(date.getDayOfMonth(), 2);
    }
}
