package x10.lang;

@Before("2.2.0") public class UnsatisfiedGuardException extends RuntimeException {
    public def this() { super(); }
    public def this(message:String) { super(message); }
}
