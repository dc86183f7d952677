// UNSUPPORTED: X10 2.0 or older, which had `foreach`
public class Each {
    public static def main(Rail[String]) {
        finish foreach ((i) in 0..3) { Console.OUT.println(i); }
    }
}
