package java.security;

import java.util.Random;
import x10mc.Seeds;

public class SecureRandom extends Random {
    public SecureRandom() {
        super(null);
    }

    /** A seed only adds to the randomness that it has. */
    @Override
    public void setSeed(long seed) { }

    @Override
    protected int next(int bits) {
        return (int) (Seeds.next() >>> Long.SIZE - bits);
    }
}
