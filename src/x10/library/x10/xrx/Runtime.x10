package x10.xrx;

import x10.compiler.Machine;
import x10.compiler.Uncounted;
import x10.util.Map;
import x10.util.concurrent.Condition;

/** The parts of the runtime's own interface that have a meaning outside it. Before X10 2.5.2 it was in x10.lang. */
public final class Runtime {
    @Inline public static val NTHREADS:Int = threadCount();
    @Inline public static val INIT_THREADS:Int = threadCount();
    public static val MAX_THREADS:Int = 1000n;
    public static val MAX_WORKERS:Int = 1000n;
    public static val NUM_IMMEDIATE_THREADS:Int = 1n;
    public static val RESILIENT_MODE:Int = 0n;
    public static val RESILIENT_PLACE_ZERO:Boolean = false;
    public static val RESILIENT_ZOO_KEEPER:Boolean = false;
    public static val STRICT_FINISH:Boolean = true;
    public static val NO_STEALS:Boolean = true;
    public static val STATIC_THREADS:Boolean = false;
    public static val STABLE_POOL_SIZE:Boolean = false;
    public static val WARN_ON_THREAD_CREATION:Boolean = false;
    public static val BUSY_WAITING:Boolean = false;
    public static val CANCELLABLE:Boolean = false;
    @Inline public static val env:Map[String, String] = System.getenv();

    private static val WORKERS:PerWorker[Any] = new PerWorker[Any]();

    private static def threadCount():Int {
        Machine.assume("Runtime.NTHREADS is 2");
        return 2n;
    }

    public static def availableProcessors():Int = NTHREADS;
    public static def poolSize():Int = NTHREADS;
    public static def worker():Worker = x10.xrx.Worker.current();
    @Before("2.5.2") public static type Worker = x10.xrx.Worker;

    /** Programs index rails of NTHREADS elements by it, so further ids would make faults of their own. */
    public static def workerId():Int {
        val id = WORKERS.own(null).number;
        return id < NTHREADS ? id : Machine.unsupportedValue[Int]("workerId in more activities than NTHREADS");
    }

    public static def surplusActivityCount():Int {
        Machine.standIn("each activity is taken up at once, so surplusActivityCount is 0");
        return 0n;
    }

    public static def println():void { Machine.print("\n"); }
    public static def println(x:Any):void { Machine.print(x + "\n"); }
    public static def printf[T](format:String, x:T):void { Console.OUT.printf(format, x as Any); }

    public static def getName():String {
        Machine.assume("the process of a place is called by its id and localhost");
        return here.id + "@localhost";
    }

    public static def home():Place = here;
    public static def hereInt():Int = Machine.hereId() as Int;
    public static def hereLong():Long = Machine.hereId();
    public static def isLocal(id:Int):Boolean = id == hereInt();
    public static def pretendLocal[T](x:T):T = x;
    public static def epoch():Long = 0;
    public static def processStartNanos():Long = (Machine.seed() & 0xffffffff) * 1000000;

    public static def sleep(millis:Long):Boolean = System.sleep(millis);
    public static def threadSleep(millis:Long):Boolean = System.sleep(millis);
    public static def ensureNotInAtomic():void { Machine.ensureNotAtomic(); }
    public static def next():void { Clock.advanceAll(); }
    public static def resume():void { Clock.resumeAll(); }

    // These help the scheduler or the allocator, and a program cannot tell.
    public static def probe():void { }
    public static def event_probe():void { }
    public static def x10rtProbe():void { }
    public static def increaseParallelism():void { }
    public static def decreaseParallelism(count:Int):void { }
    public static def dealloc[T](object:T):void { Unsafe.dealloc[T](object); }
    public static def deallocObject(object:Any):void { Unsafe.dealloc[Any](object); }

    // What the compiler makes of statements.
    public static def runFinish(body:()=>void):void { finish body(); }
    public static def runAsync(body:()=>void):void { async body(); }
    public static def runAsync(place:Place, body:()=>void):void { at (place) async body(); }
    public static def runUncountedAsync(body:()=>void):void { @Uncounted async body(); }
    public static def runUncountedAsync(place:Place, body:()=>void):void { at (place) @Uncounted async body(); }
    public static def runAt(place:Place, body:()=>void):void { at (place) body(); }
    public static def evalAt[T](place:Place, body:()=>T):T = at (place) body();
    public static def deepCopy[T](x:T):T = Machine.deepCopy[T](x);

    public static def runAsync(clocks:Rail[Clock], body:()=>void):void {
        if (clocks.size == 0) async body();
        else if (clocks.size == 1) async clocked(clocks(0)) body();
        else if (clocks.size == 2) async clocked(clocks(0), clocks(1)) body();
        else Machine.unsupported[Any]("Runtime.runAsync with more than two clocks");
    }

    public static def runAsync(place:Place, clocks:Rail[Clock], body:()=>void):void {
        val snapshot = deepCopy[()=>void](body);
        runAsync(clocks, () => { runAt(place, snapshot); });
    }

    public static def runAsync(place:Place, clocks:Rail[Clock], body:()=>void, profile:Profile):void {
        runAsync(place, clocks, off(profile, body));
    }

    public static def runAsync(place:Place, body:()=>void, profile:Profile):void {
        runAsync(place, off(profile, body));
    }

    public static def runAt(place:Place, body:()=>void, profile:Profile):void { runAt(place, off(profile, body)); }
    public static def evalAt[T](place:Place, body:()=>T, profile:Profile):T = evalAt[T](place, off(profile, body));
    public static def deepCopy[T](x:T, profile:Profile):T = deepCopy[T](off(profile, x));

    public static def runUncountedAsync(place:Place, body:()=>void, profile:Profile):void {
        runUncountedAsync(place, off(profile, body));
    }

    public static def submitUncounted(job:()=>void):void { runUncountedAsync(job); }

    public static def submit(job:()=>void):Watcher {
        val end = new Watcher();
        @Uncounted async {
            try {
                finish job();
            } catch (failure:Exception) {
                end.raise(failure);
            }
            end.release();
        }
        return end;
    }

    // These are the same where no place fails.
    public static def runAtNonResilient(place:Place, body:()=>void, profile:Profile):void {
        runAt(place, body, profile);
    }

    public static def evalAtNonResilient(place:Place, body:()=>Any, profile:Profile):Any =
        evalAt[Any](place, body, profile);

    // In X10 2.2.1 the counters were here.
    @Before("2.2.2") public static type X10RTStats = GlobalCounters.X10RTStats;
    @Before("2.2.2") public static type X10RTMessageStats = GlobalCounters.X10RTMessageStats;
    @Before("2.2.2") public static def getX10RTStats():X10RTStats = GlobalCounters.getX10RTStats();
    @Before("2.2.2") public static def getX10RTMessageStats():X10RTMessageStats = getX10RTStats().msg;
    @Before("2.2.2") public static def serializedSize[T](value:T):Long = GlobalCounters.serializedSize[T](value);

    private static def off[T](profile:Profile, x:T):T =
        profile == null ? x : Machine.unsupportedValue[T]("measuring with a Profile");

    public static class Profile {
        public var bytes:Long;
        public var serializationNanos:Long;
        public var communicationNanos:Long;

        public def reset():void { bytes = serializationNanos = communicationNanos = 0; }
    }

    /** Tells of the end of a job. */
    public static final class Watcher extends Condition {
        private var failure:Exception = null;

        public def raise(thrown:Exception):void { failure = thrown; }
        /** X10 leaves the job running. */
        public def cancel():void { }

        public def await():void {
            super.await();
            if (failure != null) throw failure;
        }

        public def await(nanos:Long):void {
            super.await(nanos);
            if (complete() && failure != null) throw failure;
        }
    }

    /** Neither huge pages nor congruent memory are to be had. */
    public static final class MemoryAllocator {
        public static val DEFAULT_ALLOCATOR:MemoryAllocator = new MemoryAllocator();

        private def this() { }

        public static def hugePagesAvailable():Boolean = false;
        public static def congruentAvailable():Boolean = false;
        public static def requestAllocator(hugePages:Boolean, congruent:Boolean):MemoryAllocator = DEFAULT_ALLOCATOR;

        public static def requireAllocator(hugePages:Boolean, congruent:Boolean):MemoryAllocator =
            hugePages || congruent ? Machine.unsupportedValue[MemoryAllocator]("special memory") : DEFAULT_ALLOCATOR;
    }
}
