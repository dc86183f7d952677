package x10.util;

import x10.compiler.Machine;
import x10.util.concurrent.AtomicLong;

/**
 * The generator of "Fast Splittable Pseudorandom Number Generators", with the constants that give
 * X10's sequences. It is not thread safe.
 */
public class Random {
    private static val GOLDEN_STEP:Long = 0x9e3779b97f4a7c15;
    private static val SEEDS:AtomicLong = new AtomicLong(here.id + (Machine.seed() << 20));

    private var state:Long;
    private val step:Long;
    /** The second of a pair of Gaussians, or NaN. */
    private var spare:Double = Double.NaN;

    public def this(seed:Long) { this(seed, GOLDEN_STEP); }

    public def this() { this(unseeded()); }
    private def this(model:Random) { this(model.state, model.step); }

    /** X10 starts from the time. */
    private static def unseeded():Random {
        Machine.assume("each `new Random()` gives one sequence, which --seed chooses");
        val drawn = Machine.draw();
        return new Random(drawn != 0 ? drawn + Machine.seed() : SEEDS.getAndAdd(2 * GOLDEN_STEP) - GOLDEN_STEP).split();
    }

    private def this(state:Long, step:Long) {
        this.state = state;
        this.step = step;
    }

    private static def fold(bits:Long, distance:Long):Long = bits ^ (bits >>> distance);

    private def scrambled():Long {
        state += step;
        return fold(fold(state, 33) * 0xff51afd7ed558ccd, 33) * 0xc4ceb9fe1a85ec53;
    }

    public def nextLong():Long = fold(scrambled(), 33);
    public def nextInt():Int = (scrambled() >>> 32) as Int;
    public def nextBoolean():Boolean = nextInt() < 0n;
    public def nextFloat():Float = (nextInt() >>> 8) as Float / 16777216.0f;
    public def nextDouble():Double = (nextLong() >>> 11) as Double / 9007199254740992.0;

    public def nextInt(bound:Int):Int {
        if (bound <= 0n) return 0n;
        val mask = maskFor(bound) as Int;
        var drawn:Int = bound;
        while (drawn >= bound) drawn = nextInt() & mask;
        return drawn;
    }

    public def nextLong(bound:Long):Long {
        if (bound <= 0) return 0;
        val mask = maskFor(bound);
        var drawn:Long = bound;
        while (drawn >= bound) drawn = nextLong() & mask;
        return drawn;
    }

    private static def maskFor(bound:Long):Long = Math.nextPowerOf2(bound) - 1;

    public def nextBytes(bytes:Rail[Byte]):void {
        var word:Long = nextLong();
        for (i in bytes.range()) {
            bytes(i) = (word >> (i % 8 * 8)) as Byte;
            if (i % 8 == 7) word = nextLong();
        }
    }

    /** Marsaglia's polar method. */
    public def nextGaussian():Double {
        val kept = spare;
        spare = Double.NaN;
        if (!kept.isNaN()) return kept;
        while (true) {
            val x = 2.0 * nextDouble() - 1.0;
            val y = 2.0 * nextDouble() - 1.0;
            val square = x * x + y * y;
            if (0.0 < square && square < 1.0) {
                val scale = Math.sqrt(-2.0 * Math.log(square) / square);
                spare = y * scale;
                return x * scale;
            }
        }
    }

    public def split():Random {
        val seed = nextLong();
        state += step;
        val odd = fold(fold(fold(state, 30) * 0xbf58476d1ce4e5b9, 27) * 0x94d049bb133111eb, 31) | 1;
        return new Random(seed, fold(odd, 1).bitCount() < 24n ? odd : odd ^ 0xaaaaaaaaaaaaaaaa);
    }
}
