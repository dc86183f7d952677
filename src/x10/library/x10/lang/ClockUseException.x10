package x10.lang;

public class ClockUseException extends Exception {
    public def this() { super("clock use exception"); }
    public def this(message:String) { super(message); }
}
