// expect: violation clock-error ill-typed
//
// The worker advances a clock that it was never registered on.
public class unregistered {
    public static def main(args:Rail[String]) {
        val c = Clock.make();
        async {
            c.advance();
        }
        c.advance();
    }
}
