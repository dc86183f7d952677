package x10.lang;

public class ClockUseException extends x10.legacy.Unchecked {
    public def this() { super("clock use exception"); }
    public def this(message:String) { super(message); }
}
