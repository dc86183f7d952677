// expect: violation data-race well-typed
/** jacobi.x10 with a seeded bug: no advance between the reads and the write. */
public class jacobi_bug {
    static val N = 4;
    static val T = 3;

    public static def main(args:Rail[String]):void {
        val a = new Rail[Long](N + 2);
        for (i in 0..(N+1)) a(i) = (i * i * 37 + 11) % 101;

        clocked finish {
            for (i in 1..N) clocked async {
                for (t in 0..(T-1)) {
                    val v = (a(i-1) + a(i+1)) / 2;
                    a(i) = v;
                    Clock.advanceAll();
                }
            }
        }

        val want = new Rail[Long](N + 2);
        val tmp = new Rail[Long](N + 2);
        for (i in 0..(N+1)) want(i) = (i * i * 37 + 11) % 101;
        for (t in 0..(T-1)) {
            for (i in 1..N) tmp(i) = (want(i-1) + want(i+1)) / 2;
            for (i in 1..N) want(i) = tmp(i);
        }
        for (i in 0..(N+1)) {
            assert a(i) == want(i);
        }
    }
}
