package x10.lang;

import x10.compiler.Machine;
import x10.util.HashMap;
import x10.util.Map;

public final class System {
    @Intrinsic("milliTime") public static native def currentTimeMillis():Long;
    @Intrinsic("nanoTime") public static native def nanoTime():Long;

    public static def sleep(millis:Long):Boolean {
        Machine.sleep();
        Machine.passTime(millis);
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

    // The launcher grants no further place, and none fails, so no handler is ever called.
    public static def addPlaces(count:Long):Long {
        Machine.standIn("no place can be added");
        return 0;
    }

    public static def addPlacesAndWait(count:Long, timeout:Long):Long = addPlaces(count);
    public static def registerPlaceAddedHandler(handler:(Place)=>void):void { }
    public static def registerPlaceRemovedHandler(handler:(Place)=>void):void { }

    public static def identityTypeName(x:Any):String = Machine.typeName(x);
    public static def identityHashCode(x:Any):Int = Machine.identityHash(x);
    public static def identityToString(x:Any):String = Machine.typeName(x) + "@" + identityHashCode(x).toHexString();
    public static def identityEquals(x:Any, y:Any):Boolean = x == y;
}
