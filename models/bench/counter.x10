// expect: verified well-typed
/**
 * N identical clocked activities, K phases. In each phase all add one to sum,
 * meet, check that every increment has arrived, and meet again.
 */
public class counter {
    static val N = 4;
    static val K = 3;

    var sum:Long = 0;

    def run():void {
        clocked finish {
            for (i in 0..(N-1)) clocked async {
                for (phase in 0..(K-1)) {
                    atomic sum++;
                    Clock.advanceAll();
                    var seen:Long = 0;
                    atomic seen = sum;
                    assert seen == N * (phase + 1);
                    Clock.advanceAll();
                }
            }
        }
    }

    public static def main(args:Rail[String]):void {
        new counter().run();
    }
}
