package x10.lang;

public class IllegalOperationException extends Exception {
    public def this() { super("illegal operation exception"); }
    public def this(message:String) { super(message); }
}
