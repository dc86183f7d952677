// READ AS: 2.1.2
// In X10 2.1 `a..b` was a Region, so its elements are points.
public class Squares {
    public static def main(Array[String]) {
        val table = new Array[Int](4);
        finish for ([n]:Point in 0..3) async table(n) = n * n;
        assert table(3) == 9;
    }
}
