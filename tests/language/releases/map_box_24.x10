// READ AS: 2.4.3
// In X10 2.4 a map still gave its values in a Box.
import x10.util.HashMap;
public class Stock {
    public static def main(Rail[String]) {
        val shelf = new HashMap[Int,Long]();
        shelf.put(7n, 12);
        val found = shelf.get(7n);
        assert found != null && found() == 12;
    }
}
