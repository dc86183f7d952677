// expect: verified well-typed
//
// The worker is registered on the clock when it is spawned.
public class unregistered_fixed {
    public static def main(args:Rail[String]) {
        val c = Clock.make();
        async clocked(c) {
            c.advance();
        }
        c.advance();
    }
}
