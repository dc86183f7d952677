package x10.io;

public class NotSerializableException extends IOException {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
