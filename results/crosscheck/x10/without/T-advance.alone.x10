public class Generated {
    public static def main(args:Rail[String]):void {
        val c0 = fresh();
        val c1 = Clock.make();
        async clocked(c0, c1) {
            Clock.advanceAll();
        }
        for (v1 in 1..2) {
            c0.advance();
        }
    }
    static def fresh():Clock = Clock.make();
}
