// expect: verified
// expect: violation deadlock -D BUG=true
// An N x N wavefront: each row is an activity, and waits for the cell above before it fills its own.
public class Wavefront {
    static val N = 8;
    static val BUG = false;
    public static def main(Rail[String]) {
        val ready = new Rail[Boolean](N * N, (n:Long) => n < N);
        val height = new Rail[Long](N * N, 1);
        finish for (row in 1..(N - 1)) async for (column in 0..(N - 1)) {
            when (ready((row - 1) * N + column)) { }
            height(row * N + column) += height((row - 1) * N + column);
            if (!BUG || row != N - 2 || column != N - 1) atomic ready(row * N + column) = true;
        }
        assert height(N * N - 1) == N;
    }
}
