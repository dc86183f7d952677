package x10.io;

@Before("2.2.1") public class IORuntimeException extends RuntimeException {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
