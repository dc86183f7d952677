package x10.lang;

import x10.compiler.ClockHandle;
import x10.compiler.Machine;

/** Copies made by `at` share the handle, so they are equal and denote the same clock. */
public final class Clock(name:String) {
    public static val FIRST_PHASE:Int = 1n;

    val handle:ClockHandle;

    private def this(name:String, handle:ClockHandle) {
        property(name);
        this.handle = handle;
    }

    public static def make():Clock = new Clock("", Machine.clockMake());
    public static def make(name:String):Clock = new Clock(name, Machine.clockMake());
    @Intrinsic("advanceAll") public static native def advanceAll():void;
    @Intrinsic("resumeAll") public static native def resumeAll():void;

    public def registered():Boolean = Machine.clockRegistered(handle);
    public def dropped():Boolean = !Machine.clockRegistered(handle);
    public def phase():Int = Machine.clockPhase(handle);
    public def resume():void { Machine.clockResume(handle); }
    public def advance():void { Machine.clockAdvance(handle); }
    public def drop():void { Machine.clockDrop(handle); }

    /** The name of `advance` before X10 2.2. */
    public def next():void { Machine.clockAdvance(handle); }

    public def equals(that:Any):Boolean = that instanceof Clock && (that as Clock).handle == handle;
    public def hashCode():Int = Machine.identityHash(handle);
    public def toString():String = name.length() == 0n ? System.identityToString(this) : name;
}
