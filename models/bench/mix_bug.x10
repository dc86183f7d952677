// expect: violation assertion well-typed -D N=3
/** mix.x10 with a seeded bug: the modulus is too large. */
public class mix_bug {
    static val N = 4;
    static val K = 6;
    static val A = 31;
    static val M = 1009;

    var x:Long = 0;

    def run():void {
        finish {
            for (id in 0..(N-1)) async {
                for (k in 0..(K-1)) {
                    atomic x = (x * A + id + 1) % (M + 4);
                }
            }
        }
        assert x >= 0 && x < M;
    }

    public static def main(args:Rail[String]):void {
        new mix_bug().run();
    }
}
