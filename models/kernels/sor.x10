// expect: verified
// prove: verified --param M,N,T
/** Successive over-relaxation of an M by N grid, with one activity for each row: odd rows, then even rows. */
public class sor {
    static val M = 5;
    static val N = 4;
    static val T = 2;
    static val OMEGA = 1.25;

    static def relax(above:Rail[Double], row:Rail[Double], below:Rail[Double]) {
        for (var j:Long = 1; j < N - 1; j++) {
            row(j) = OMEGA / 4 * (above(j) + below(j) + row(j-1) + row(j+1)) + (1 - OMEGA) * row(j);
        }
    }

    public static def main(args:Rail[String]) {
        val grid = new Rail[Rail[Double]](M, (i:Long) => new Rail[Double](N, (j:Long) => i * j as Double));
        clocked finish for (i in 1..(M-2)) clocked async {
            for (t in 0..(T-1)) {
                if (i % 2 == 1) relax(grid(i-1), grid(i), grid(i+1));
                Clock.advanceAll();
                if (i % 2 == 0) relax(grid(i-1), grid(i), grid(i+1));
                Clock.advanceAll();
            }
        }
    }
}
