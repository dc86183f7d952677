// expect: verified -D N=16
// expect: violation data-race -D BUG=true -D N=16
// heat, with the usual convergence test: each sweep, every worker folds its largest change into one cell.
public class HeatResidual {
    static val N = 256;
    static val BUG = false;
    static val P = 4;
    static val T = 20;

    public static def main(Rail[String]) {
        val a = new Rail[Double](N * N, (i:Long) => i < N ? 100.0 : 0.0);
        val b = new Rail[Double](a);
        val residual = new Rail[Double](T + 1);
        clocked finish for (p in 0..(P - 1)) clocked async {
            val first = 1 + p * (N - 2) / P, last = (p + 1) * (N - 2) / P;
            var from:Rail[Double] = a, to:Rail[Double] = b;
            for (t in 1..T) {
                var change:Double = 0.0;
                for (i in first..last) for (j in 1..(N - 2)) {
                    val next = 0.25 * (from((i - 1) * N + j) + from((i + 1) * N + j) + from(i * N + j - 1) + from(i * N + j + 1));
                    change = Math.max(change, Math.abs(next - from(i * N + j)));
                    to(i * N + j) = next;
                }
                atomic residual(t) = Math.max(residual(t), change);
                if (BUG && residual(t) < 1e-9) break;
                Clock.advanceAll();
                if (residual(t) < 1e-9) break;
                val swap = from; from = to; to = swap;
            }
        }
        assert a(N + N / 2) > 0.0;
    }
}
