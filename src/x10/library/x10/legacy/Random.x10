package x10.legacy;

import x10.compiler.Machine;
import x10.util.concurrent.AtomicLong;

/** The generator of "Mersenne Twister", started as X10 started it. It is not thread safe. */
@Before("2.5.2") @StandsIn("x10.util")
public class Random {
    private static val WORDS:Long = 624;
    private static val OFFSET:Long = 397;
    private static val MADE:AtomicLong = new AtomicLong();

    private val state:Rail[Int] = new Rail[Int](WORDS);
    /** The word to renew and give next. */
    private var index:Long;

    public def this(seed:Long) { init(seed); }
    public def this() { this(unseeded()); }

    /** X10 starts from the time. */
    private static def unseeded():Long {
        Machine.assume("each `new Random()` gives one sequence, which --seed chooses");
        val drawn = Machine.draw();
        val number = drawn != 0 ? drawn : MADE.getAndIncrement() * Place.numPlaces() + here.id + 1;
        return (number + Machine.seed() * 1000003) * 0x9e3779b1;
    }

    public final def setSeed(seed:Long):void { init(seed); }

    public final def init(seed:Long):void {
        state(0) = seed == 0 ? 4357n : seed as Int;
        for (var i:Long = 1; i < WORDS; i++) state(i) = 69069n * state(i - 1) + 1n;
        index = 0;
    }

    public def random():Int {
        val i = index;
        index = (i + 1) % WORDS;
        val joined = (state(i) & Int.MIN_VALUE) | (state(index) & Int.MAX_VALUE);
        state(i) = state((i + OFFSET) % WORDS) ^ halved(joined) ^ (-(joined & 1n) & 0x9908b0dfn);
        return tempered(state(i));
    }

    @Before("2.2.1") private static def halved(word:Int):Int = word >> 1;
    @Before("2.2.1") private static def tempered(word:Int):Int = word;
    @Since("2.2.1") private static def halved(word:Int):Int = word >>> 1;

    @Since("2.2.1") private static def tempered(word:Int):Int {
        val first = word ^ (word >>> 11);
        val second = first ^ ((first << 7) & 0x9d2c5680n);
        val third = second ^ ((second << 15) & 0xefc60000n);
        return third ^ (third >>> 18);
    }

    public def nextInt():Int = random();
    public def nextLong():Long = (nextInt() as Long << 32) | (nextInt() & 0xffffffff);
    public def nextBoolean():Boolean = nextInt() < 0n;
    public def nextFloat():Float = (nextInt() >>> 8) as Float / 16777216.0f;
    public def nextDouble():Double = (nextLong() >>> 11) as Double / 9007199254740992.0;

    public def nextInt(bound:Int):Int {
        var drawn:Int = Math.max(bound, 0n);
        while (bound > 0n && drawn >= bound) drawn = nextInt() & (Math.nextPowerOf2(bound) - 1n);
        return drawn;
    }

    public def nextLong(bound:Long):Long {
        var drawn:Long = Math.max(bound, 0);
        while (bound > 0 && drawn >= bound) drawn = nextLong() & (Math.nextPowerOf2(bound) - 1);
        return drawn;
    }

    public def nextBytes(bytes:Rail[Byte]):void {
        var word:Int = nextInt();
        for (var i:Long = 0; i < bytes.size; i++) {
            bytes(i) = (word >> (i % 4 * 8)) as Byte;
            if (i % 4 == 3) word = nextInt();
        }
    }
}
