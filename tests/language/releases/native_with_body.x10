// READ AS: 2.6.2
// The Java back end runs the body, since only C++ has native code.
import x10.compiler.Native;
public class Halves {
    @Native("c++", "((#n) >> 1)")
    static def half(n:Long):Long { return n / 2; }
    public static def main(Rail[String]) { assert half(8) == 4; }
}
