package x10.lang;

public class CancellationException extends DeadPlaceException {
    public def this() { super("Cancelled at " + here); }
    public def this(message:String) { super(message); }
}
