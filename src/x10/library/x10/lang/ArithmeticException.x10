package x10.lang;

public class ArithmeticException extends x10.legacy.Unchecked {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
