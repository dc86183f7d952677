// READ AS: 2.6.2
import x10.compiler.Uncounted;
public class Bell {
    public static def main(Rail[String]) {
        val rung = new Cell[Boolean](false);
        @Uncounted async atomic rung() = true;
        when (rung()) { }
    }
}
