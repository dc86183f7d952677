package x10.lang;

public class IllegalOperationException extends x10.legacy.Unchecked {
    public def this() { super("illegal operation exception"); }
    public def this(message:String) { super(message); }
}
