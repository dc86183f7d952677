package x10.xrx;

public class InterruptedException extends Exception {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
