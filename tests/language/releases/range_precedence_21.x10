// READ AS: 2.1.1
// Up to X10 2.1.1 `..` bound less tightly than `-`.
public class Fence {
    public static def main(Array[String]) {
        val count = 3;
        val posts = new Array[Int](0..count-1, (p:Point) => p(0));
        assert posts.size == 3;
    }
}
