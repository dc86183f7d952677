// READ AS: 2.3.1
// ArrayBuilder was in x10.util from X10 2.2 to 2.3.
import x10.util.*;
public class Pile {
    public static def main(Array[String]) {
        val pile = new ArrayBuilder[Int]();
        pile.add(1);
        assert pile.result().size == 1;
    }
}
