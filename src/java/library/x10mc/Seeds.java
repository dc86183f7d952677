package x10mc;

/** Where unseeded randomness comes from. */
public final class Seeds {
    private static final long ODD = 0x9e3779b97f4a7c15L;

    private Seeds() { }

    /** Different for each call, thread and --seed. */
    public static long next() {
        Machine.assume("unseeded random numbers follow one sequence, which --seed chooses");
        long drawn = Machine.draw();
        return mixed(mixed(Machine.seed() + ODD) + (drawn != 0 ? drawn : Initializers.count()));
    }

    public static double nextDouble() {
        return (next() >>> 11) * 0x1p-53;
    }

    private static long mixed(long bits) {
        long once = (bits ^ bits >>> 32) * ODD;
        long twice = (once ^ once >>> 29) * ODD;
        return twice ^ twice >>> 32;
    }

    /** A class initialiser has no past to draw from, so its draws are counted. */
    @Anonymous
    private static final class Initializers {
        private static final Initializers ALL = new Initializers();

        private long draws;

        static long count() {
            Initializers all = ALL;
            Machine.enter();
            long count = ++all.draws;
            Machine.exit();
            return count;
        }
    }
}
