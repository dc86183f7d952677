// expect: verified
// prove: verified --param N
/**
 * LU factorisation without pivoting, with one activity for each column of a matrix that is stored
 * by columns in one rail. One more activity eliminates in the right-hand side as the columns appear.
 */
public class lufact {
    static val N = 4;

    static def cell(row:Long, column:Long) = column * N + row;

    public static def main(args:Rail[String]) {
        val a = new Rail[Double](N * N);
        for (i in 0..(N-1)) for (j in 0..(N-1)) a(cell(i, j)) = i == j ? 2.0 * N : 1.0;
        val b = new Rail[Double](N, 3.0 * N - 1);

        clocked finish {
            for (j in 0..(N-1)) clocked async {
                for (k in 0..(j-1)) {
                    Clock.advanceAll();
                    for (i in (k+1)..(N-1)) a(cell(i, j)) -= a(cell(i, k)) * a(cell(k, j));
                }
                for (i in (j+1)..(N-1)) a(cell(i, j)) /= a(cell(j, j));
            }
            for (k in 0..(N-2)) {
                Clock.advanceAll();
                for (i in (k+1)..(N-1)) b(i) -= a(cell(i, k)) * b(k);
            }
        }

        for (var k:Long = N - 1; k >= 0; k--) {
            b(k) /= a(cell(k, k));
            for (i in 0..(k-1)) b(i) -= a(cell(i, k)) * b(k);
        }
        for (x in b) assert Math.abs(x - 1) < 1e-9;
    }
}
