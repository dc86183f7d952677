// expect: verified
// prove: verified --param N
import x10.array.Array_2;

/**
 * The accesses of qr_printed.x10 without its race: in step k, column k is only read.
 * The phase is a polynomial of degree two.
 */
public class qr {
    static val N = 4;

    /** The entries that a rotation leaves in the lower and upper row; p and q give its angle. */
    static def lower(x:Double, y:Double, p:Double, q:Double) = (q * x - p * y) / Math.hypot(p, q);
    static def upper(x:Double, y:Double, p:Double, q:Double) = (p * x + q * y) / Math.hypot(p, q);

    public static def main(args:Rail[String]) {
        val m = new Array_2[Double](N, N, (i:Long, j:Long) => 1.0 / (i + j + 1));
        clocked finish for (j in 0..(N-1)) clocked async {
            for (k in 0..(N-2)) for (i in 0..(N-2-k)) {
                if (j >= k) {
                    if (j > k) {
                        m(N-i-1, j) = lower(m(N-i-1, j), m(N-i-2, j), m(N-i-1, k), m(N-i-2, k));
                        m(N-i-2, j) = upper(m(N-i-1, j), m(N-i-2, j), m(N-i-1, k), m(N-i-2, k));
                    }
                    Clock.advanceAll();
                }
            }
        }
    }
}
