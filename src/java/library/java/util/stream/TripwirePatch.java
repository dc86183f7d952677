package java.util.stream;

final class TripwirePatch {
    private TripwirePatch() { }

    static boolean ENABLED() {
        return false;
    }
}
