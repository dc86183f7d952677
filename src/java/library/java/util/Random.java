package java.util;

import java.util.random.RandomGenerator;
import x10mc.Machine;
import x10mc.Seeds;

/** The generator that the documentation of the JDK's class specifies. */
public class Random implements RandomGenerator, java.io.Serializable {
    private static final long MULTIPLIER = 0x5deece66dL;
    private static final int STATE_BITS = 48;
    private static final long MASK = (1L << STATE_BITS) - 1;
    private static final String GAUSSIANS = "Gaussian random numbers";
    private static final String SEEDS = "seeds of the program";

    /** Until then, threads that share it each draw from a sequence of their own, which takes no step. */
    private boolean isSeeded;
    private long state;
    /** The second of a pair of Gaussians, or NaN. */
    private double spare = Double.NaN;

    public Random() {
        state = scrambled(Seeds.next());
        if (getClass() == Random.class) {
            return;
        }
        // Otherwise this call would make every program seem to set seeds.
        if (Machine.isUsed(SEEDS)) {
            setSeed(Seeds.next());
        } else {
            Machine.assume("an unseeded subclass of Random does not need its constructor to call setSeed");
        }
    }

    public Random(long seed) {
        Machine.use(SEEDS);
        if (getClass() == Random.class) {
            isSeeded = true;
            state = scrambled(seed);
        } else {
            setSeed(seed);
        }
    }

    /** For a subclass that has no seed. */
    protected Random(Void none) { }

    private static long scrambled(long seed) {
        return (seed ^ MULTIPLIER) & MASK;
    }

    public void setSeed(long seed) {
        Machine.use(SEEDS);
        if (Machine.isUsed(GAUSSIANS)) {
            synchronized (this) {
                restart(seed);
                spare = Double.NaN;
            }
        } else {
            restart(seed);
        }
    }

    private void restart(long seed) {
        if (Machine.isShared(this)) {
            Machine.enter();
            isSeeded = true;
            state = scrambled(seed);
            Machine.exit();
        } else {
            isSeeded = true;
            state = scrambled(seed);
        }
    }

    private long advance() {
        state = state * MULTIPLIER + 11 & MASK;
        return state;
    }

    private long drawShared() {
        if (Machine.isUsed(SEEDS)) {
            Machine.enter();
            long drawn = isSeeded ? advance() : -1;
            Machine.exit();
            if (drawn >= 0) {
                return drawn;
            }
        }
        return Seeds.next() & MASK;
    }

    protected int next(int bits) {
        long drawn = Machine.isShared(this) ? drawShared() : advance();
        return (int) (drawn >>> STATE_BITS - bits);
    }

    @Override
    public int nextInt() {
        return next(32);
    }

    @Override
    public int nextInt(int bound) {
        if (bound <= 0) {
            throw new IllegalArgumentException("bound must be positive");
        }
        if (Integer.bitCount(bound) == 1) {
            return (int) ((long) bound * next(31) >> 31);
        }
        while (true) {
            int drawn = next(31);
            int value = drawn % bound;
            // The last stretch is incomplete, and would favour small values.
            if (drawn - value <= Integer.MAX_VALUE - (bound - 1)) {
                return value;
            }
        }
    }

    @Override
    public long nextLong() {
        return ((long) next(32) << 32) + next(32);
    }

    @Override
    public boolean nextBoolean() {
        return next(1) != 0;
    }

    @Override
    public float nextFloat() {
        return next(24) * 0x1p-24f;
    }

    @Override
    public double nextDouble() {
        return (((long) next(26) << 27) + next(27)) * 0x1p-53;
    }

    @Override
    public void nextBytes(byte[] bytes) {
        int drawn = 0;
        for (int i = 0; i < bytes.length; i++) {
            drawn = i % Integer.BYTES == 0 ? nextInt() : drawn >> Byte.SIZE;
            bytes[i] = (byte) drawn;
        }
    }

    @Override
    public synchronized double nextGaussian() {
        Machine.use(GAUSSIANS);
        double kept = spare;
        if (!Double.isNaN(kept)) {
            spare = Double.NaN;
            return kept;
        }
        while (true) {
            double x = 2 * nextDouble() - 1;
            double y = 2 * nextDouble() - 1;
            double square = x * x + y * y;
            if (square > 0 && square < 1) {
                double factor = Math.sqrt(-2 * Math.log(square) / square);
                spare = y * factor;
                return x * factor;
            }
        }
    }
}
