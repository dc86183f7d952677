public class Generated {
    public static def main(args:Rail[String]):void {
        val c0 = Clock.make();
        c0.drop();
        c0.resume();
    }
}
