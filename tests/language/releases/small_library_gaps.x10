// READ AS: 2.6.2
// StringUtil only formats text.
import x10.util.StringUtil;
public class Ledger {
    public static def main(Rail[String]) {
        Console.OUT.println(StringUtil.formatArray([1, 2, 3], " ", "", 80n));
    }
}
