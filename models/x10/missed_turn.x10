// expect: violation livelock well-typed
//
// The poller waits for the count to be exactly 1, and polls for ever once it has missed that value.
public class missed_turn {
    var count:Long = 0;

    def run() {
        finish {
            async for (i in 1..2) atomic count++;
            async {
                var seen:Boolean = false;
                while (!seen) atomic seen = count == 1;
            }
        }
    }

    public static def main(args:Rail[String]) {
        new missed_turn().run();
    }
}
