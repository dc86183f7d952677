// READ AS: 2.5.1
// Random had setSeed up to X10 2.5.1.
import x10.util.Random;
public class Dice {
    public static def main(Rail[String]) {
        val die = new Random(1);
        die.setSeed(99);
        assert die.nextInt(6n) < 6n;
    }
}
