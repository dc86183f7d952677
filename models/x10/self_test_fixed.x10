// expect: verified well-typed
//
// The test waits at a finish instead of sleeping.
public class self_test_fixed {
    var done:Boolean = false;

    def run() {
        finish async atomic done = true;
        var passed:Boolean = false;
        atomic passed = done;
        if (!passed) System.setExitCode(1n);
    }

    public static def main(args:Rail[String]) {
        new self_test_fixed().run();
    }
}
