package x10.compiler;

/** The instructions of the machine that the library can reach. */
public final class Machine {
    @Intrinsic("print") public static native def print(text:String):void;
    @Intrinsic("setExitCode") public static native def setExitCode(code:Int):void;
    /** Orders nothing: every schedule that it could bring about is explored anyway. */
    @Intrinsic("sleep") public static native def sleep():void;
    @Intrinsic("passTime") public static native def passTime(millis:Long):void;

    /** The values of `--seed` and `--stdin`. */
    @Intrinsic("seed") public static native def seed():Long;
    @Intrinsic("standardInput") public static native def standardInput():String;

    /** Differs from call to call, whatever the schedule. It is 0 in an initialiser. */
    @Intrinsic("draw") public static native def draw():Long;

    /** An assumption that may cease to hold while a program waits. Like the next two, it takes a constant. */
    @Intrinsic("standIn") public static native def standIn(assumption:String):void;
    @Intrinsic("assume") public static native def assume(assumption:String):void;
    @Intrinsic("unsupported") public static native def unsupported[T](feature:String):T;
    /** The same, where X10 would neither wait, use a clock, start an activity nor run the user's code. */
    @Intrinsic("unsupportedValue") public static native def unsupportedValue[T](feature:String):T;

    @Intrinsic("hereId") public static native def hereId():Long;
    @Intrinsic("placeCount") public static native def placeCount():Long;
    @Intrinsic("ensureNotAtomic") public static native def ensureNotAtomic():void;
    @Intrinsic("activityToken") public static native def activityToken():Any;
    /** Each says what the primitive block that follows it does. */
    @Intrinsic("takesLock") public static native def takesLock(lock:Any):void;
    @Intrinsic("leavesLock") public static native def leavesLock(lock:Any):void;

    @Intrinsic("identityHash") public static native def identityHash(value:Any):Int;
    @Intrinsic("typeName") public static native def typeName(value:Any):String;
    @Intrinsic("zero") public static native def zero[T]():T;
    @Intrinsic("newRail") public static native def newRail[T](size:Long, fill:T):Rail[T];

    @Intrinsic("clockMake") public static native def clockMake():ClockHandle;
    @Intrinsic("clockPhase") public static native def clockPhase(clock:ClockHandle):Int;
    @Intrinsic("clockRegistered") public static native def clockRegistered(clock:ClockHandle):Boolean;
    @Intrinsic("clockResume") public static native def clockResume(clock:ClockHandle):void;
    @Intrinsic("clockAdvance") public static native def clockAdvance(clock:ClockHandle):void;
    @Intrinsic("clockDrop") public static native def clockDrop(clock:ClockHandle):void;
    @Intrinsic("resumeAll") public static native def resumeAll():void;
    @Intrinsic("advanceAll") public static native def advanceAll():void;

    public static def deepCopy[T](value:T):T = Copier.copyTo[T](value, hereId());
}
