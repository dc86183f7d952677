// READ AS: 2.1.1
// Nothing but `apply` dates the program.
public class Total {
    static class Sum implements Reducible[Int] {
        public def zero() = 0;
        public def apply(a:Int, b:Int) = a + b;
    }
    public static def main(Array[String]) {
        val total = finish (new Sum()) { async offer 2; offer 3; };
        assert total == 5;
    }
}
