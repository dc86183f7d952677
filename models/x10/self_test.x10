// expect: violation exit-code well-typed
//
// A test that relies on a sleep, which orders nothing.
public class self_test {
    var done:Boolean = false;

    def run() {
        async atomic done = true;
        System.sleep(100);
        var passed:Boolean = false;
        atomic passed = done;
        if (!passed) System.setExitCode(1n);
    }

    public static def main(args:Rail[String]) {
        new self_test().run();
    }
}
