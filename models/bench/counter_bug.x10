// expect: violation data-race well-typed
// expect: violation assertion --ignore data-race -D N=2
/** counter.x10 with a seeded bug: the increment is not atomic. */
public class counter_bug {
    static val N = 4;
    static val K = 3;

    var sum:Long = 0;

    def run():void {
        clocked finish {
            for (i in 0..(N-1)) clocked async {
                for (phase in 0..(K-1)) {
                    sum++;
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
        new counter_bug().run();
    }
}
