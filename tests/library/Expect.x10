/** Assertions for the scripts in this folder. */
public class Expect {
    public static def text(actual:Any, expected:String) {
        assert ("" + actual).equals(expected) : "" + actual;
    }

    public static def failure[E](body:()=>void) {
        try {
            body();
        } catch (thrown:CheckedThrowable) {
            assert thrown instanceof E : "" + thrown;
            return;
        }
        assert false : "nothing was thrown";
    }

    public static def items[T](actual:Iterable[T], expected:String) {
        var all:String = "";
        for (item in actual) all += item + " ";
        text(all.trim(), expected);
    }
}
