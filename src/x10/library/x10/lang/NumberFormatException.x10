package x10.lang;

public class NumberFormatException extends IllegalArgumentException {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
