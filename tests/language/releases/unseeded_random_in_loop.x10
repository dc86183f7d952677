// READ AS: 2.6.2
// Each new Random differs, so the loop ends.
import x10.util.Random;
public class Retry {
    public static def main(Rail[String]) {
        while (new Random().nextDouble() > 0.5) { }
    }
}
