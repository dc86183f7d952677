package x10.regionarray;

import x10.util.IndexedMemoryChunk;
import x10.util.RailUtils;

/** Elements lie in the order of the region's bounding box. */
public final class Array[T](region:Region, rank:Long, rect:Boolean, zeroBased:Boolean, rail:Boolean, size:Long)
    implements (Point)=>T, Iterable[Point] {
    val elements:Rail[T];
    /** Null if the region is empty. */
    private val box:RectRegion;
    /** Points that need no other check than this: the region itself if it is a box, and otherwise none. */
    private val direct:RectRegion;

    private def this(region:Region, size:Long, box:RectRegion, elements:Rail[T]) {
        property(region, region.rank, region.rect, region.zeroBased, region.rail, size);
        this.elements = elements;
        this.box = box;
        direct = region instanceof RectRegion ? region as RectRegion : new RectRegion(0, -1, null);
    }

    private def this(region:Region, size:Long, box:RectRegion) {
        this(region, size, box, new Rail[T](box == null ? 0 : box.size()));
    }

    private def this(whole:RectRegion, elements:Rail[T], size:Long) { this(whole, size, whole, elements); }

    public def this(region:Region) { this(region, region.size(), bounds(region)); }

    public def this(region:Region, elements:Rail[T]) {
        this(region, region.size(), bounds(region), elements);
        if (box != null && elements.size < box.size()) throw new IllegalArgumentException("backingStore too small");
    }

    public def this(region:Region, value:T) {
        this(region);
        fill(value);
    }

    public def this(region:Region, initializer:(Point)=>T) {
        this(region);
        for (point in region) elements(box.position(point, 0)) = initializer(point);
    }

    public def this(elements:Rail[T]) { this(indices(elements.size), elements, sizeOver(elements.size)); }
    public def this(size:Long) { this(indices(size), new Rail[T](size), size); }
    public def this(size:Long, value:T) { this(indices(size), new Rail[T](size, value), size); }
    public def this(size:Long, initializer:(Long)=>T) { this(indices(size), new Rail[T](size, initializer), size); }
    public def this(source:Array[T]) { this(source.region, source.size, source.box, new Rail[T](source.elements)); }
    public def this(source:RemoteArray[T]) { this(source()); }

    // Before X10 2.4.
    public def this(size:Long, initializer:(Int)=>T) { this(size, (i:Long):T => initializer(i as Int)); }
    @Before("2.4.0") public def this(chunk:IndexedMemoryChunk[T]) { this(chunk.elements); }
    @Before("2.4.0") public def this(region:Region, chunk:IndexedMemoryChunk[T]) { this(region, chunk.elements); }

    private static def indices(size:Long):RectRegion = new RectRegion(0, size - 1, null);

    private static def bounds(region:Region):RectRegion {
        if (region.isEmpty()) return null;
        if (region instanceof RectRegion) return region as RectRegion;
        return RectRegion.of(region.rank, (axis:Long) => RectRegion.range(region, axis)) as RectRegion;
    }

    private static def sizeOver(elements:Long):Long {
        // A fault of those releases.
        @Since("2.4.0") @Before("2.4.3") return elements - 1;
        return elements;
    }

    @Since("2.4.0") public def raw():Rail[T] = elements;
    @Before("2.4.0") public def raw():IndexedMemoryChunk[T] = IndexedMemoryChunk[T](elements);
    public def iterator():Iterator[Point] = region.iterator();
    public def toString():String = rail ? elements.toString() : "Array(" + region + ")";
    public def values():Iterable[T] = new Values[T](this);
    @Before("2.4.0") public def sequence():Sequence[T] = new Values[T](this);

    public operator this(i:Long):T = elements(rail ? i : offset(i));
    public operator this(i:Long)=(value:T):T = elements(rail ? i : offset(i)) = value;
    public operator this(i:Long, j:Long):T = elements(offset(i, j));
    public operator this(i:Long, j:Long)=(value:T):T = elements(offset(i, j)) = value;
    public operator this(i:Long, j:Long, k:Long):T = elements(offset(i, j, k));
    public operator this(i:Long, j:Long, k:Long)=(value:T):T = elements(offset(i, j, k)) = value;
    public operator this(i:Long, j:Long, k:Long, l:Long):T = this(Point.make(i, j, k, l));
    public operator this(i:Long, j:Long, k:Long, l:Long)=(value:T):T = this(Point.make(i, j, k, l)) = value;
    public operator this(point:Point):T = elements(offset(point));
    public operator this(point:Point)=(value:T):T = elements(offset(point)) = value;

    private def offset(i:Long):Long {
        val index = direct.indexOf(i);
        return index >= 0 ? index : offset(Point.make(i));
    }

    private def offset(i:Long, j:Long):Long {
        val index = direct.indexOf(i, j);
        return index >= 0 ? index : offset(Point.make(i, j));
    }

    private def offset(i:Long, j:Long, k:Long):Long {
        val index = direct.indexOf(i, j, k);
        return index >= 0 ? index : offset(Point.make(i, j, k));
    }

    private def offset(point:Point):Long {
        val index = direct.find(point);
        if (index >= 0) return index;
        point.requireRank(rank);
        if (region.contains(point)) return box.position(point, 0);
        throw new ArrayIndexOutOfBoundsException("point " + point + " not contained in array");
    }

    public def fill(value:T):void {
        if (rect) elements.fill(value);
        else for (point in region) elements(box.position(point, 0)) = value;
    }

    public def clear():void { elements.clear(); }

    public def map[U](f:(T)=>U):Array[U] = new Array[U](region, (point:Point):U => f(this(point)));
    /** From a rectangular array, X10 maps by position and not by point. */
    public def map[U](target:Array[U], f:(T)=>U):Array[U] {
        if (rect) RailUtils.map[T, U](elements, target.elements, f);
        else for (point in region) target(point) = f(this(point));
        return target;
    }

    public def map[U](target:Array[U], filter:Region, f:(T)=>U):Array[U] {
        for (point in region.intersection(filter)) target(point) = f(this(point));
        return target;
    }

    public def map[S, U](other:Array[U], f:(T, U)=>S):Array[S] =
        new Array[S](region, (point:Point):S => f(this(point), other(point)));

    public def map[S, U](target:Array[S], other:Array[U], f:(T, U)=>S):Array[S] {
        var isByPosition:Boolean = rect;
        @Since("2.4.0") isByPosition = rect && size == other.size;
        if (isByPosition) for (i in elements.range()) target.elements(i) = f(elements(i), other.elements(i));
        else for (point in region) target(point) = f(this(point), other(point));
        return target;
    }

    public def map[S, U](target:Array[S], other:Array[U], filter:Region, f:(T, U)=>S):Array[S] {
        for (point in region.intersection(filter)) target(point) = f(this(point), other(point));
        return target;
    }

    public def reduce[U](f:(U, T)=>U, unit:U):U {
        var total:U = unit;
        if (rect) for (element in elements) total = f(total, element);
        else for (point in region) total = f(total, this(point));
        return total;
    }

    public def scan[U](f:(U, T)=>U, unit:U):Array[U] = scan[U](new Array[U](region), f, unit);

    public def scan[U](target:Array[U], f:(U, T)=>U, unit:U):Array[U] {
        var total:U = unit;
        for (point in region) {
            total = f(total, this(point));
            target(point) = total;
        }
        return target;
    }

    public def copy(source:Array[T], part:Region):void {
        if (!region.contains(part) || !source.region.contains(part)) {
            throw new ArrayIndexOutOfBoundsException("region to copy: " + part + " not contained in both arrays");
        }
        // X10 has a special case for three dimensions, which copies all of a source with another region.
        val copied = rank == 3 && part.rect && region != source.region ? source.box : part;
        for (point in copied) elements(box.position(point, 0)) = source.elements(source.box.position(point, 0));
    }

    public static def copy[T](source:Array[T], target:Array[T]):void {
        @Before("2.4.0") checkSameSize(source.elements.size, target.elements.size);
        copy[T](source, 0, target, 0, source.elements.size);
    }

    public static def copy[T](source:Array[T], from:Point, target:Array[T], to:Point, count:Long):void {
        copy[T](source, source.region.indexOf(from), target, target.region.indexOf(to), count);
    }

    public static def copy[T](source:Array[T], from:Long, target:Array[T], to:Long, count:Long):void {
        @Before("2.4.0") checkRanges(source.elements.size, from, target.elements.size, to, count);
        Rail.copy[T](source.elements, from, target.elements, to, count);
    }

    public static def asyncCopy[T](source:Array[T], target:RemoteArray[T]):void {
        @Before("2.4.0") checkSameSize(source.elements.size, target.remote.size);
        asyncCopy[T](source, 0, target, 0, source.elements.size);
    }

    public static def asyncCopy[T](source:Array[T], from:Point, target:RemoteArray[T], to:Point, count:Long):void {
        asyncCopy[T](source, source.region.indexOf(from), target, target.region.indexOf(to), count);
    }

    public static def asyncCopy[T](source:Array[T], from:Long, target:RemoteArray[T], to:Long, count:Long):void {
        @Before("2.4.0") checkRanges(source.elements.size, from, target.remote.size, to, count);
        Rail.asyncCopy[T](source.elements, from, target.remote, to, count);
    }

    public static def asyncCopy[T](source:RemoteArray[T], target:Array[T]):void {
        @Before("2.4.0") checkSameSize(source.remote.size, target.elements.size);
        asyncCopy[T](source, 0, target, 0, target.elements.size);
    }

    public static def asyncCopy[T](source:RemoteArray[T], from:Point, target:Array[T], to:Point, count:Long):void {
        asyncCopy[T](source, source.region.indexOf(from), target, target.region.indexOf(to), count);
    }

    public static def asyncCopy[T](source:RemoteArray[T], from:Long, target:Array[T], to:Long, count:Long):void {
        @Before("2.4.0") checkRanges(source.remote.size, from, target.elements.size, to, count);
        Rail.asyncCopy[T](source.remote, from, target.elements, to, count);
    }

    private static def checkSameSize(source:Long, target:Long):void {
        if (source != target) throw new IllegalArgumentException("the arrays differ in size");
    }

    private static def checkRanges(sourceSize:Long, from:Long, targetSize:Long, to:Long, count:Long):void {
        if (from < 0 || to < 0 || from + count > sourceSize || to + count > targetSize) {
            throw new IllegalArgumentException(count + " elements from index " + from + " to " + to + " do not fit");
        }
    }

    private static final class Values[T] implements Sequence[T] {
        private val array:Array[T];

        def this(array:Array[T]) { this.array = array; }

        public property size():Long = array.size;
        public operator this(i:Long):T = array(i);
        public def iterator():Iterator[T] =
            array.rect ? array.elements.iterator() : new x10.util.MapIterator[Point, T](array.iterator(), array);
    }
}

public type Array[T](rank:Long) = Array[T]{self.rank == rank};
public type Array[T](region:Region) = Array[T]{self.region == region};
public type Array[T](array:Array[T]) = Array[T]{self == array};
