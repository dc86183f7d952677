// UNSUPPORTED: X10 2.0 or older
// These modifiers and types went with X10 2.0.
public class Relic {
    const LIMIT = 3;
    global val tag:Int = 1;
    public static def main(words:Rail[String]!) { }
}
