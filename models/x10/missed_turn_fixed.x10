// expect: verified well-typed
//
// The poller accepts any later count too. It may poll many times, but it can always end.
public class missed_turn_fixed {
    var count:Long = 0;

    def run() {
        finish {
            async for (i in 1..2) atomic count++;
            async {
                var seen:Boolean = false;
                while (!seen) atomic seen = count >= 1;
            }
        }
    }

    public static def main(args:Rail[String]) {
        new missed_turn_fixed().run();
    }
}
