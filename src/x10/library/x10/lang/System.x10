package x10.lang;

import x10.compiler.Machine;
import x10.util.HashMap;
import x10.util.Map;
import x10.util.Timer;

public final class System {
    public static def currentTimeMillis():Long = Timer.milliTime();
    public static def nanoTime():Long = Timer.nanoTime();

    public static def sleep(millis:Long):Boolean {
        Machine.sleep();
        return true;
    }

    public static def threadSleep(millis:Long):Boolean = sleep(millis);
    public static def gc():void { }
    public static def setProperty(name:String, value:String):void {
        Machine.assume("system properties have no effect");
    }

    public static def setExitCode(code:Int):void {
        if (Machine.hereId() != 0) Machine.ensureNotAtomic();
        Machine.setExitCode(code);
    }

    public static def getenv():Map[String, String] {
        Machine.assume("no environment variable is set");
        return new HashMap[String, String]();
    }

    public static def getenv(name:String):String {
        Machine.assume("no environment variable is set");
        return null;
    }

    public static def identityTypeName(x:Any):String = Machine.typeName(x);
    public static def identityHashCode(x:Any):Int = Machine.identityHash(x);
    public static def identityToString(x:Any):String = Machine.typeName(x) + "@" + identityHashCode(x).toHexString();
    public static def identityEquals(x:Any, y:Any):Boolean = x == y;
}
