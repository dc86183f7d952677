// expect: verified
// prove: verified --param N,T
/** A Jacobi stencil on two rails, with one activity for each interior cell. */
public class jacobi {
    static val N = 4;
    static val T = 2;

    static def mean(left:Double, middle:Double, right:Double) = (left + middle + right) / 3;

    public static def main(args:Rail[String]) {
        val a = new Rail[Double](N + 1, (i:Long) => i * i as Double);
        val b = new Rail[Double](a);
        clocked finish for (i in 1..(N-1)) clocked async {
            for (t in 0..(T-1)) {
                b(i) = mean(a(i-1), a(i), a(i+1));
                Clock.advanceAll();
                a(i) = mean(b(i-1), b(i), b(i+1));
                Clock.advanceAll();
            }
        }
    }
}
