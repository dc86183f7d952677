package x10.lang;

public class BadPlaceException extends x10.legacy.Unchecked {
    public def this() { super("bad place exception at " + here); }
    public def this(message:String) { super(message); }
}
