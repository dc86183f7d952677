// expect: verified well-typed -D N=3
/**
 * N activities each apply their own affine map to x, K times.
 * No two of the maps commute and no two activities are alike, so neither
 * partial-order nor symmetry reduction applies: a test of raw engine speed.
 */
public class mix {
    static val N = 4;
    static val K = 6;
    static val A = 31;
    static val M = 1009;

    var x:Long = 0;

    def run():void {
        finish {
            for (id in 0..(N-1)) async {
                for (k in 0..(K-1)) {
                    atomic x = (x * A + id + 1) % M;
                }
            }
        }
        assert x >= 0 && x < M;
    }

    public static def main(args:Rail[String]):void {
        new mix().run();
    }
}
