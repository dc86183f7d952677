public class Generated {
    public static def main(args:Rail[String]):void {
        val c0 = Clock.make();
        async {
            c0.drop();
        }
    }
}
