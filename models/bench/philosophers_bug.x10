// expect: violation deadlock outside-fragment
/** philosophers.x10 with a seeded bug: all pick up their forks in the same order. */
public class philosophers_bug {
    static val N = 4;
    static val K = 2;

    public static def main(args:Rail[String]):void {
        val taken = new Rail[Boolean](N);
        finish {
            for (i in 0..(N-1)) async {
                val first:Long = i;
                val second:Long = (i + 1) % N;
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
