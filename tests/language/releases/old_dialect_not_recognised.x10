// READ AS: 2.3.1
// Only its use of Ints shows that this program is old.
public class Steps {
    static def climb(n:Int) = n + 1;
    public static def main(Rail[String]) {
        finish for (n in 2..4) async climb(n);
    }
}
