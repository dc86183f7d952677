// READ AS: 2.1.1
// Up to X10 2.1.1 a method named `apply` defined the call operator.
public class Doubler implements (Int) => Int {
    public def apply(n:Int):Int = 2 * n;
    public static def main(Array[String]) { assert new Doubler()(4) == 8; }
}
