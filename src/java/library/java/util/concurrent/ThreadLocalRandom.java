package java.util.concurrent;

import java.util.Random;
import x10mc.Anonymous;
import x10mc.Seeds;

/** It has no state, since the machine draws from the past of the running thread. */
@Anonymous
public class ThreadLocalRandom extends Random {
    private static final ThreadLocalRandom ONLY = new ThreadLocalRandom();

    private ThreadLocalRandom() {
        super(null);
    }

    public static ThreadLocalRandom current() {
        return ONLY;
    }

    @Override
    public void setSeed(long seed) {
        throw new UnsupportedOperationException();
    }

    @Override
    protected int next(int bits) {
        return (int) (Seeds.next() >>> Long.SIZE - bits);
    }

    /** Without the lock and the spare number of its superclass. */
    @Override
    public double nextGaussian() {
        return Math.sqrt(-2 * Math.log(1 - nextDouble())) * Math.cos(2 * Math.PI * nextDouble());
    }
}
