package x10.lang;

public class IndexOutOfBoundsException extends x10.legacy.Unchecked {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
