package x10.xrx;

import x10.compiler.Machine;

/** The few parts of the runtime's own interface that programs use. */
public final class Runtime {
    @Inline public static val NTHREADS:Int = threadCount();

    private static def threadCount():Int {
        Machine.assume("Runtime.NTHREADS is 2");
        return 2n;
    }

    public static def println():void { Machine.print("\n"); }
    public static def println(x:Any):void { Machine.print(x + "\n"); }
    public static def hereInt():Int = Machine.hereId() as Int;
    public static def hereLong():Long = Machine.hereId();
    public static def home():Place = here;
    public static def deepCopy[T](x:T):T = Machine.deepCopy[T](x);
    public static def ensureNotInAtomic():void { Machine.ensureNotAtomic(); }
    public static def sleep(millis:Long):Boolean = System.sleep(millis);
    public static def probe():void { }
    public static def increaseParallelism():void { }
    public static def decreaseParallelism(count:Int):void { }
}
