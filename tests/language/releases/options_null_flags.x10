// READ AS: 2.3.1
// The old OptionsParser took null for no flags.
import x10.util.Option;
import x10.util.OptionsParser;
public class Knobs {
    public static def main(words:Array[String](1)) {
        val knobs = new OptionsParser(words, null, [Option("w", "width", "how wide")]);
        assert knobs("-w", 3) == 3;
    }
}
