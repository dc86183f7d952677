// READ AS: 2.6.2
// The barrier orders each write before the other read.
import x10.util.concurrent.SPMDBarrier;
public class Rowers {
    public static def main(Rail[String]) {
        val gate = new SPMDBarrier(2n);
        val strokes = new Rail[Long](2);
        finish for (n in 0..1) async { gate.register(); strokes(n) = 1; gate.advance(); assert strokes(1 - n) == 1; }
    }
}
