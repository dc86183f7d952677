// expect: verified outside-fragment
/**
 * N dining philosophers (N >= 2) eat K times each. The last one picks up the
 * forks in the opposite order. The property is freedom from deadlock.
 */
public class philosophers {
    static val N = 4;
    static val K = 2;

    public static def main(args:Rail[String]):void {
        val taken = new Rail[Boolean](N);
        finish {
            for (i in 0..(N-1)) async {
                val first:Long = (i == N - 1) ? 0 : i;
                val second:Long = (i == N - 1) ? i : i + 1;
                for (k in 0..(K-1)) {
                    when (!taken(first)) taken(first) = true;
                    when (!taken(second)) taken(second) = true;
                    atomic taken(second) = false;
                    atomic taken(first) = false;
                }
            }
        }
    }
}
