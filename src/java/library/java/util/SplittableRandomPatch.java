package java.util;

import java.util.concurrent.atomic.AtomicLong;
import x10mc.Seeds;

final class SplittableRandomPatch {
    private SplittableRandomPatch() { }

    static AtomicLong defaultGen() {
        return new AtomicLong(Seeds.next());
    }
}
