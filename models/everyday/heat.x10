// expect: verified -D N=16
// expect: violation data-race -D BUG=true -D N=16
// A block-partitioned 2-D heat stencil: P workers, an N x N grid, T sweeps.
public class Heat {
    static val N = 256;
    static val BUG = false;
    static val P = 4;
    static val T = 20;

    public static def main(Rail[String]) {
        val a = new Rail[Double](N * N, (i:Long) => i < N ? 100.0 : 0.0);
        val b = new Rail[Double](a);
        clocked finish for (p in 0..(P - 1)) clocked async {
            val first = 1 + p * (N - 2) / P, last = (p + 1) * (N - 2) / P;
            var from:Rail[Double] = a, to:Rail[Double] = b;
            for (t in 1..T) {
                for (i in first..last) for (j in 1..(N - 2))
                    to(i * N + j) = 0.25 * (from((i - 1) * N + j) + from((i + 1) * N + j) + from(i * N + j - 1) + from(i * N + j + 1));
                if (!BUG) Clock.advanceAll();
                val swap = from; from = to; to = swap;
            }
        }
        assert a(N + N / 2) > 0.0;
    }
}
