package java.util;

final class Arrays_LegacyMergeSortPatch {
    private Arrays_LegacyMergeSortPatch() { }

    static boolean userRequested() {
        return false;
    }
}
