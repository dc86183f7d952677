// expect: violation data-race well-typed
//
// The producer resumes the clock too early: what it writes afterwards is not ordered before the next phase.
public class late_write {
    public static def main(args:Rail[String]) {
        val box = new Rail[Long](1);
        finish {
            val c = Clock.make();
            async clocked(c) {
                c.resume();
                box(0) = 42;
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
