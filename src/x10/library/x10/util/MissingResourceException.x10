package x10.util;

public class MissingResourceException extends Exception {
    private val className:String;
    private val key:String;

    public def this(message:String, className:String, key:String) { this(message, className, key, null); }

    public def this(message:String, className:String, key:String, cause:CheckedThrowable) {
        super(message, cause);
        this.className = className;
        this.key = key;
    }

    public def getClassName():String = className;
    public def getKey():String = key;
}
