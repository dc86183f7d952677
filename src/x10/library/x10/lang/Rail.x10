package x10.lang;

import x10.compiler.Machine;
import x10.compiler.Uncounted;

public final class Rail[T](size:Long) implements Iterable[T], (Long)=>T {
    static def construct[T]():Rail[T] = Machine.newRail[T](0, Machine.zero[T]());
    static def construct[T](size:Long):Rail[T] = Machine.newRail[T](size, Machine.zero[T]());
    static def construct[T](size:Long, value:T):Rail[T] = Machine.newRail[T](size, value);

    static def construct[T](size:Long, initializer:(Long)=>T):Rail[T] {
        val rail = Machine.newRail[T](size, Machine.zero[T]());
        for (var i:Long = 0; i < size; i++) rail(i) = initializer(i);
        return rail;
    }

    @Since("2.4.0") static def construct[T](size:Long, allocator:x10.xrx.Runtime.MemoryAllocator):Rail[T] =
        construct[T](size);

    static def construct[T](source:Rail[T]):Rail[T] = source.section(0, source.size);

    // In X10 2.1, a rail was made by these and had a length.
    @Before("2.2.0") public static def make[T](size:Long):Rail[T] = new Rail[T](size);
    @Before("2.2.0") public static def make[T](size:Long, value:T):Rail[T] = new Rail[T](size, value);
    @Before("2.2.0") public static def make[T](size:Long, start:Long, source:Rail[T]):Rail[T] =
        source.section(start, size);
    @Before("2.2.0") public static def make[T](size:Long, initializer:(Int)=>T):Rail[T] =
        makePinned[T](size, initializer);
    @Before("2.2.0") public static def makePinned[T](size:Long, initializer:(Int)=>T):Rail[T] =
        new Rail[T](size, (i:Long):T => initializer(i as Int));
    @Before("2.2.0") public static def makeAligned[T](size:Long, alignment:Int):Rail[T] = new Rail[T](size);
    @Before("2.2.0") public static def makeAligned[T](size:Long, value:T, alignment:Int):Rail[T] =
        new Rail[T](size, value);
    @Before("2.2.0") public static def makeAligned[T](size:Long, start:Long, source:Rail[T], alignment:Int):Rail[T] =
        source.section(start, size);
    @Before("2.2.0") public static def makeAligned[T](size:Long, initializer:(Int)=>T, alignment:Int):Rail[T] =
        makePinned[T](size, initializer);
    @Before("2.2.0") public property length():Int = size as Int;
    @Before("2.2.0") public def raw():x10.util.IndexedMemoryChunk[T] = x10.util.IndexedMemoryChunk[T](this);
    @Before("2.2.0") public def reset(value:T):void { fill(value); }
    @Before("2.2.0") public def reset(initializer:(Int)=>T):void { for (i in range()) this(i) = initializer(i as Int); }

    @Intrinsic("getElement") public native operator this(index:Long):T;
    @Intrinsic("setElement") public native operator this(index:Long)=(value:T):T;

    public property range():LongRange = LongRange(0, size - 1);
    public def iterator():Iterator[T] = new RailIterator[T](this);
    @Since("2.2.0") public def toString():String = toString(10);
    @Before("2.2.0") public def toString():String = "Rail" + parenthesised();
    public def toString(limit:Long):String = String.listing(size, limit, (i:Long) => this(i) as Any);

    /** As X10 listed raw memory before 2.4. */
    def parenthesised():String {
        val listed = toString(10);
        return "(" + listed.substring(1n, listed.length() - 1n) + ")";
    }

    public def fill(value:T):void {
        for (var i:Long = 0; i < size; i++) this(i) = value;
    }

    public def clear():void { clear(0, size); }

    public def clear(start:Long, count:Long):void {
        checkRange(size, start, count);
        for (var i:Long = 0; i < count; i++) this(start + i) = Machine.zero[T]();
    }

    public static def copy[T](source:Rail[T], target:Rail[T]):void {
        if (source.size != target.size) {
            throw new IllegalArgumentException("source and destination do not have equal sizes");
        }
        copy[T](source, 0, target, 0, source.size);
    }

    public static def copy[T](source:Rail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        checkRange(source.size, from, count);
        checkRange(target.size, to, count);
        if (from < to) {
            for (var i:Long = count - 1; i >= 0; i--) target(to + i) = source(from + i);
        } else {
            for (var i:Long = 0; i < count; i++) target(to + i) = source(from + i);
        }
    }

    /** Within one place this is `copy`. Otherwise both rails are in use until the enclosing finish ends. */
    public static def asyncCopy[T](source:Rail[T], from:Long, target:GlobalRail[T], to:Long, count:Long):void {
        if (target.home() == here) {
            copy[T](source, from, target(), to, count);
        } else {
            checkTransfer(source.size, from, target.size, to, count);
            async send[T](source, from, target, to, count);
        }
    }

    public static def asyncCopy[T](source:GlobalRail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        if (source.home() == here) {
            copy[T](source(), from, target, to, count);
        } else {
            checkTransfer(source.size, from, target.size, to, count);
            async fetch[T](source, from, target, to, count);
        }
    }

    /** No finish waits for these. The notifier runs at the target's place. */
    public static def uncountedCopy[T](source:Rail[T], from:Long, target:GlobalRail[T], to:Long, count:Long,
        notifier:()=>void):void {
        if (target.home() == here) {
            copy[T](source, from, target(), to, count);
            notifier();
        } else {
            checkTransfer(source.size, from, target.size, to, count);
            @Uncounted async {
                send[T](source, from, target, to, count);
                at (target.home()) notifier();
            }
        }
    }

    public static def uncountedCopy[T](source:GlobalRail[T], from:Long, target:Rail[T], to:Long, count:Long,
        notifier:()=>void):void {
        if (source.home() == here) {
            copy[T](source(), from, target, to, count);
            notifier();
        } else {
            checkTransfer(source.size, from, target.size, to, count);
            @Uncounted async {
                fetch[T](source, from, target, to, count);
                notifier();
            }
        }
    }

    private static def checkTransfer(sourceSize:Long, from:Long, targetSize:Long, to:Long, count:Long):void {
        checkRange(sourceSize, from, count);
        checkRange(targetSize, to, count);
        try {
            Machine.ensureNotAtomic();
        } catch (IllegalOperationException) {
            // X10 allows it, since its copy is no activity.
            Machine.unsupportedValue[Any]("asyncCopy between places inside an atomic block");
        }
    }

    static def send[T](source:Rail[T], from:Long, target:GlobalRail[T], to:Long, count:Long):void {
        val part = source.section(from, count);
        at (target.home()) Rail.copy[T](part, 0, target(), to, count);
    }

    static def fetch[T](source:GlobalRail[T], from:Long, target:Rail[T], to:Long, count:Long):void {
        Rail.copy[T](at (source.home()) source().section(from, count), 0, target, to, count);
    }

    /** A new rail with `count` of these elements. */
    def section(start:Long, count:Long):Rail[T] {
        checkRange(size, start, count);
        val part = Machine.newRail[T](count, Machine.zero[T]());
        for (var i:Long = 0; i < count; i++) part(i) = this(start + i);
        return part;
    }

    private static def checkRange(size:Long, start:Long, count:Long):void {
        if (start < 0 || count < 0 || count > size - start) {
            throw new ArrayIndexOutOfBoundsException(count + " elements from index " + start + " of " + size);
        }
    }
}

@Before("2.2.0") public type Rail[T](length:Long) = Rail[T]{self.size == length};
