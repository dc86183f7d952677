package x10.util;

public class NoSuchElementException extends Exception {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
