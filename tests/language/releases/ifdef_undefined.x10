// READ AS: 2.6.2
// No name is defined unless --ifdef says so.
import x10.compiler.Ifdef;
import x10.compiler.Ifndef;
public class Switches {
    public static def main(Rail[String]) {
        var width:Long = 1;
        @Ifdef("WIDE") { width = 500; }
        @Ifndef("WIDE") { width = 2; }
        assert width == 2;
    }
}
