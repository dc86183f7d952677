// expect: verified well-typed
//
// The producer resumes the clock after its write.
public class late_write_fixed {
    public static def main(args:Rail[String]) {
        val box = new Rail[Long](1);
        finish {
            val c = Clock.make();
            async clocked(c) {
                box(0) = 42;
                c.resume();
                c.advance();
            }
            async clocked(c) {
                c.advance();
                Console.OUT.println(box(0));
            }
            c.drop();
        }
    }
}
