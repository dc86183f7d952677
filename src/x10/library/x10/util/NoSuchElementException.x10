package x10.util;

public class NoSuchElementException extends x10.legacy.Unchecked {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
