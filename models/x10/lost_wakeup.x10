// expect: violation data-race outside-fragment
// expect: violation deadlock --ignore data-race
//
// A `when` tests its guard again only after an atomic block, so a plain write wakes nobody.
public class lost_wakeup {
    var ready:Boolean = false;

    def run() {
        finish {
            async when (ready) Console.OUT.println("go");
            async ready = true;
        }
    }

    public static def main(args:Rail[String]) {
        new lost_wakeup().run();
    }
}
