// expect: violation deadlock ill-typed
//
// main waits at the finish while it still holds the clock on which the worker advances.
public class held_clock {
    public static def main(args:Rail[String]) {
        finish {
            val c = Clock.make();
            async clocked(c) {
                Console.OUT.println("phase 1");
                c.advance();
                Console.OUT.println("phase 2");
            }
        }
    }
}
