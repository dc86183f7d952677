package java.util;

import x10mc.Seeds;

final class UUIDPatch {
    private UUIDPatch() { }

    static UUID randomUUID() {
        return new UUID(Seeds.next() & ~0xf000L | 0x4000, Seeds.next() >>> 2 | Long.MIN_VALUE);
    }

    static String toString(UUID id) {
        long high = id.getMostSignificantBits();
        long low = id.getLeastSignificantBits();
        return digits(high >>> 32, 8) + "-" + digits(high >>> 16, 4) + "-" + digits(high, 4) + "-"
            + digits(low >>> 48, 4) + "-" + digits(low, 12);
    }

    private static String digits(long bits, int count) {
        return Long.toHexString(bits | Long.MIN_VALUE).substring(16 - count);
    }
}
