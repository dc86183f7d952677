// expect: verified well-typed
//
// main drops the clock before it waits for the worker.
public class held_clock_fixed {
    public static def main(args:Rail[String]) {
        finish {
            val c = Clock.make();
            async clocked(c) {
                Console.OUT.println("phase 1");
                c.advance();
                Console.OUT.println("phase 2");
            }
            c.drop();
        }
    }
}
