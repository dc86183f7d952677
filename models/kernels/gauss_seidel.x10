// expect: verified
// prove: verified --param N,T
/** A Gauss-Seidel stencil as a wavefront: each activity starts one phase after its left neighbour. */
public class gauss_seidel {
    static val N = 4;
    static val T = 2;

    public static def main(args:Rail[String]) {
        val a = new Rail[Double](N + 1, (i:Long) => i * i as Double);
        clocked finish for (i in 1..(N-1)) {
            clocked async for (t in 0..(T-1)) {
                Clock.advanceAll();
                a(i) = (a(i-1) + a(i) + a(i+1)) / 3;
                Clock.advanceAll();
            }
            Clock.advanceAll();
        }
    }
}
