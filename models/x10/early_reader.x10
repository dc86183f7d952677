// expect: violation uncaught-exception well-typed
//
// The reader may run before the table exists.
public class early_reader {
    var table:Rail[Long] = null;

    def run() {
        finish {
            async atomic table = new Rail[Long](4);
            async atomic Console.OUT.println(table.size);
        }
    }

    public static def main(args:Rail[String]) {
        new early_reader().run();
    }
}
