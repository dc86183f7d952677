// expect: verified outside-fragment
//
// The write is atomic, so it wakes the waiter.
public class lost_wakeup_fixed {
    var ready:Boolean = false;

    def run() {
        finish {
            async when (ready) Console.OUT.println("go");
            async atomic ready = true;
        }
    }

    public static def main(args:Rail[String]) {
        new lost_wakeup_fixed().run();
    }
}
