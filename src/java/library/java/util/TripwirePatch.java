package java.util;

final class TripwirePatch {
    private TripwirePatch() { }

    static boolean ENABLED() {
        return false;
    }
}
