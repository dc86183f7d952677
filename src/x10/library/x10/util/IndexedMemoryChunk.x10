package x10.util;

/** The storage of arrays before X10 2.4. Memory is always zeroed and every index is checked. */
@Before("2.4.0")
public struct IndexedMemoryChunk[T] {
    @Since("2.1.1") val elements:Rail[T];
    /** At first it was a bare address, which `at` did not follow. */
    @Before("2.1.1") @Uncopied val elements:Rail[T];

    def this(elements:Rail[T]) { this.elements = elements; }

    public static def allocateZeroed[T](size:Long):IndexedMemoryChunk[T] = IndexedMemoryChunk[T](new Rail[T](size));
    public static def allocateUninitialized[T](size:Long):IndexedMemoryChunk[T] =
        IndexedMemoryChunk[T](Unsafe.allocRailUninitialized[T](size));
    public static def allocateZeroed[T](size:Long, alignment:Int, congruent:Boolean):IndexedMemoryChunk[T] =
        allocateZeroed[T](size);
    public static def allocateUninitialized[T](size:Long, alignment:Int, congruent:Boolean):IndexedMemoryChunk[T] =
        allocateUninitialized[T](size);

    public static def allocate[T](size:Long):IndexedMemoryChunk[T] = allocateUninitialized[T](size);
    public static def allocate[T](size:Long, zeroed:Boolean):IndexedMemoryChunk[T] =
        zeroed ? allocateZeroed[T](size) : allocateUninitialized[T](size);
    public static def allocate[T](size:Long, alignment:Int, congruent:Boolean, zeroed:Boolean):IndexedMemoryChunk[T] =
        allocate[T](size, zeroed);

    public static def hugePages():Boolean = false;
    public def deallocate():void { Unsafe.dealloc[Rail[T]](elements); }

    public def length():Int = elements == null ? 0n : elements.size as Int;
    public operator this(index:Long):T = elements(index);
    public operator this(index:Long)=(value:T):T = elements(index) = value;
    public def apply_unsafe(index:Long):T = elements(index);
    public def set_unsafe(value:T, index:Long):void { elements(index) = value; }
    public def clear(start:Long, count:Long):void { elements.clear(start, count); }

    public def equals(that:Any):Boolean =
        that instanceof IndexedMemoryChunk[T] && (that as IndexedMemoryChunk[T]).elements == elements;
    public def hashCode():Int = elements == null ? 0n : elements.hashCode();
    public def toString():String = "IndexedMemoryChunk" + elements.parenthesised();

    public static def copy[T](source:IndexedMemoryChunk[T], from:Long, target:IndexedMemoryChunk[T], to:Long,
        count:Long):void {
        Rail.copy[T](source.elements, from, target.elements, to, count);
    }

    public static def asyncCopy[T](source:IndexedMemoryChunk[T], from:Long, target:RemoteIndexedMemoryChunk[T], to:Long,
        count:Long):void {
        Rail.asyncCopy[T](source.elements, from, target.remote, to, count);
    }

    public static def asyncCopy[T](source:RemoteIndexedMemoryChunk[T], from:Long, target:IndexedMemoryChunk[T], to:Long,
        count:Long):void {
        Rail.asyncCopy[T](source.remote, from, target.elements, to, count);
    }

    public static def uncountedCopy[T](source:IndexedMemoryChunk[T], from:Long, target:RemoteIndexedMemoryChunk[T],
        to:Long, count:Long, notifier:()=>void):void {
        Rail.uncountedCopy[T](source.elements, from, target.remote, to, count, notifier);
    }

    public static def uncountedCopy[T](source:RemoteIndexedMemoryChunk[T], from:Long, target:IndexedMemoryChunk[T],
        to:Long, count:Long, notifier:()=>void):void {
        Rail.uncountedCopy[T](source.remote, from, target.elements, to, count, notifier);
    }

    @Before("2.1.1")
    public def asyncCopyTo(from:Long, place:Place, target:IndexedMemoryChunk[T], to:Long, count:Long):void {
        Rail.asyncCopy[T](elements, from, target.homedAt(place), to, count);
    }

    @Before("2.1.1")
    public def asyncCopyFrom(to:Long, place:Place, source:IndexedMemoryChunk[T], from:Long, count:Long):void {
        Rail.asyncCopy[T](source.homedAt(place), from, elements, to, count);
    }

    @Before("2.1.1")
    private def homedAt(place:Place):GlobalRail[T] =
        place == here ? GlobalRail[T](elements) : (at (place) GlobalRail[T](elements));
}
