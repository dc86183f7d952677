public class Generated {
    public static def main(args:Rail[String]):void {
        val c0 = Clock.make();
        async clocked(c0) {
            finish {
                async clocked(c0) {
                    Clock.advanceAll();
                }
            }
        }
    }
}
