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
    public def getCause():Exception = cause == null ? null : Exception.ensureException(cause);
    public def fillInStackTrace():CheckedThrowable = this;
    public def printStackTrace():void { Machine.print(this + "\n"); }
    public def printStackTrace(printer:Printer):void { printer.println(toString()); }

    public def toString():String {
        val text = getMessage();
        return text == null ? typeName() : typeName() + ": " + text;
    }
}
