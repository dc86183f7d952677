package x10.lang;

import x10.compiler.Machine;
import x10.io.Printer;

/** No stack is recorded. */
public class CheckedThrowable {
    private val message:String;
    private val cause:CheckedThrowable;

    public def this() { this(null, null); }
    public def this(message:String) { this(message, null); }
    public def this(cause:CheckedThrowable) { this(cause == null ? null : cause.toString(), cause); }

    public def this(message:String, cause:CheckedThrowable) {
        this.message = message;
        this.cause = cause;
    }

    public def getMessage():String = message;
    public def getCheckedCause():CheckedThrowable = cause;
    @Since("2.3.0") public def getCause():Exception = cause == null ? null : Exception.ensureException(cause);
    @Before("2.3.0") public def getCause():CheckedThrowable = cause;
    public def fillInStackTrace():CheckedThrowable = this;
    public def printStackTrace():void { Machine.print(this + "\n"); }
    public def printStackTrace(printer:Printer):void { printer.println(toString()); }

    // These only tell X10's compiler of an exception that native code may throw.
    public static def pretendToThrow[T]():void { }
    public static def pretendToThrow[T, R](value:R):R = value;

    public def getStackTrace():Rail[String] {
        Machine.assume("stack traces are empty");
        return new Rail[String]();
    }

    public def toString():String {
        val text = getMessage();
        return text == null ? typeName() : typeName() + ": " + text;
    }
}
