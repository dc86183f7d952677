package x10.regionarray;

import x10.util.RailUtils;

/** Elements lie in the order of the region's bounding box. */
public final class Array[T](region:Region, rank:Long, rect:Boolean, zeroBased:Boolean, rail:Boolean, size:Long)
    implements (Point)=>T, Iterable[Point] {
    private val elements:Rail[T];

    public def this(region:Region, elements:Rail[T]) {
        property(region, region.rank, region.rect, region.zeroBased, region.rail, region.size());
        if (elements.size < extent(region)) throw new IllegalArgumentException("backingStore too small");
        this.elements = elements;
    }

    public def this(region:Region) { this(region, new Rail[T](extent(region))); }
    public def this(region:Region, value:T) { this(region, new Rail[T](extent(region), value)); }

    public def this(region:Region, initializer:(Point)=>T) {
        this(region);
        for (point in region) this(point) = initializer(point);
    }

    public def this(elements:Rail[T]) { this(Region.make(0, elements.size - 1), elements); }
    public def this(size:Long) { this(new Rail[T](size)); }
    public def this(size:Long, value:T) { this(new Rail[T](size, value)); }
    public def this(size:Long, initializer:(Long)=>T) { this(new Rail[T](size, initializer)); }
    public def this(source:Array[T]) { this(source.region, new Rail[T](source.elements)); }

    /** Before X10 2.4. */
    public def this(size:Long, initializer:(Int)=>T) { this(new Rail[T](size, (i:Long) => initializer(i as Int))); }

    private static def extent(region:Region):Long = region.isEmpty() ? 0 : region.boundingBox().size();

    public def raw():Rail[T] = elements;
    public def iterator():Iterator[Point] = region.iterator();
    public def toString():String = rail ? elements.toString() : "Array(" + region + ")";
    public def values():Iterable[T] = new Values[T](this);

    public operator this(point:Point):T = elements(offset(point));
    public operator this(point:Point)=(value:T):T = elements(offset(point)) = value;
    public operator this(i:Long):T = elements(rail ? i : offset(Point.make(i)));
    public operator this(i:Long)=(value:T):T = elements(rail ? i : offset(Point.make(i))) = value;
    public operator this(i:Long, j:Long):T = elements(offset(i, j));
    public operator this(i:Long, j:Long)=(value:T):T = elements(offset(i, j)) = value;
    public operator this(i:Long, j:Long, k:Long):T = this(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long, l:Long):T = this(Point.make(i, j, k, l));
    public operator this(i:Long, j:Long, k:Long)=(value:T):T = this(Point.make(i, j, k)) = value;
    public operator this(i:Long, j:Long, k:Long, l:Long)=(value:T):T = this(Point.make(i, j, k, l)) = value;

    private def offset(i:Long, j:Long):Long {
        val index = rect ? region.indexOf(i, j) : -1;
        return index >= 0 ? index : offset(Point.make(i, j));
    }

    private def offset(point:Point):Long {
        if (point.rank != rank) throw new FailedDynamicCheckException("point " + point + " is not of rank " + rank);
        val index = rect ? region.indexOf(point) : region.contains(point) ? region.boundingBox().indexOf(point) : -1;
        if (index < 0) throw new ArrayIndexOutOfBoundsException("point " + point + " not contained in array");
        return index;
    }

    public def fill(value:T):void { elements.fill(value); }
    public def clear():void { elements.clear(); }

    public def map[U](f:(T)=>U):Array[U] = map[U](new Array[U](region), region, f);
    /** From a rectangular array, X10 maps by position and not by point. */
    public def map[U](target:Array[U], f:(T)=>U):Array[U] {
        if (!rect) return map[U](target, region, f);
        RailUtils.map[T, U](elements, target.elements, f);
        return target;
    }

    public def map[U](target:Array[U], filter:Region, f:(T)=>U):Array[U] {
        for (point in region.intersection(filter)) target(point) = f(this(point));
        return target;
    }

    public def map[S, U](other:Array[U], f:(T, U)=>S):Array[S] = map[S, U](new Array[S](region), other, region, f);
    public def map[S, U](target:Array[S], other:Array[U], f:(T, U)=>S):Array[S] {
        if (!rect || size != other.size) return map[S, U](target, other, region, f);
        RailUtils.map[T, U, S](elements, other.elements, target.elements, f);
        return target;
    }

    public def map[S, U](target:Array[S], other:Array[U], filter:Region, f:(T, U)=>S):Array[S] {
        for (point in region.intersection(filter)) target(point) = f(this(point), other(point));
        return target;
    }

    public def reduce[U](f:(U, T)=>U, unit:U):U {
        var total:U = unit;
        for (point in region) total = f(total, this(point));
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
        for (point in part) this(point) = source(point);
    }

    public static def copy[T](source:Array[T], target:Array[T]):void {
        copy[T](source, 0, target, 0, source.elements.size);
    }

    public static def copy[T](source:Array[T], from:Point, target:Array[T], to:Point, count:Long):void {
        copy[T](source, source.region.indexOf(from), target, target.region.indexOf(to), count);
    }

    public static def copy[T](source:Array[T], from:Long, target:Array[T], to:Long, count:Long):void {
        Rail.copy[T](source.elements, from, target.elements, to, count);
    }

    public static def asyncCopy[T](source:Array[T], target:RemoteArray[T]):void {
        asyncCopy[T](source, 0, target, 0, source.elements.size);
    }

    public static def asyncCopy[T](source:Array[T], from:Point, target:RemoteArray[T], to:Point, count:Long):void {
        asyncCopy[T](source, source.region.indexOf(from), target, target.region.indexOf(to), count);
    }

    public static def asyncCopy[T](source:Array[T], from:Long, target:RemoteArray[T], to:Long, count:Long):void {
        Rail.asyncCopy[T](source.elements, from, target.rawData, to, count);
    }

    public static def asyncCopy[T](source:RemoteArray[T], target:Array[T]):void {
        asyncCopy[T](source, 0, target, 0, target.elements.size);
    }

    public static def asyncCopy[T](source:RemoteArray[T], from:Point, target:Array[T], to:Point, count:Long):void {
        asyncCopy[T](source, source.region.indexOf(from), target, target.region.indexOf(to), count);
    }

    public static def asyncCopy[T](source:RemoteArray[T], from:Long, target:Array[T], to:Long, count:Long):void {
        Rail.asyncCopy[T](source.rawData, from, target.elements, to, count);
    }

    private static final class Values[T] implements Iterable[T] {
        private val array:Array[T];

        def this(array:Array[T]) { this.array = array; }

        public def iterator():Iterator[T] = new x10.util.MapIterator[Point, T](array.iterator(), array);
    }
}

public type Array[T](rank:Long) = Array[T]{self.rank == rank};
public type Array[T](region:Region) = Array[T]{self.region == region};
public type Array[T](array:Array[T]) = Array[T]{self == array};
