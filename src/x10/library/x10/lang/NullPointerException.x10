package x10.lang;

public class NullPointerException extends x10.legacy.Unchecked {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
