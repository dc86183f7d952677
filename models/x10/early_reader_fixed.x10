// expect: verified outside-fragment
//
// The reader waits until the table exists.
public class early_reader_fixed {
    var table:Rail[Long] = null;

    def run() {
        finish {
            async atomic table = new Rail[Long](4);
            async when (table != null) Console.OUT.println(table.size);
        }
    }

    public static def main(args:Rail[String]) {
        new early_reader_fixed().run();
    }
}
