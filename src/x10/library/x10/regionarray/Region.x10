package x10.regionarray;

import x10.compiler.Machine;

/** An immutable set of points, visited in lexicographic order. */
public abstract class Region(rank:Long, rect:Boolean, zeroBased:Boolean, rail:Boolean) implements Iterable[Point] {
    protected def this(rank:Long, rect:Boolean, zeroBased:Boolean) {
        property(rank, rect, zeroBased, rank == 1 && rect && zeroBased);
    }

    public static def make(min:Long, max:Long):Region = RectRegion.of([min..max]);
    public static def make(ranges:Rail[LongRange]):Region = RectRegion.of(ranges);
    public static def make(ranges:Rail[IntRange]):Region =
        RectRegion.of(new Rail[LongRange](ranges.size, (i:Long) => ranges(i) as LongRange));
    public static def make(a:LongRange):Region = RectRegion.of([a]);
    public static def make(a:LongRange, b:LongRange):Region = RectRegion.of([a, b]);
    public static def make(a:LongRange, b:LongRange, c:LongRange):Region = RectRegion.of([a, b, c]);
    public static def make(a:LongRange, b:LongRange, c:LongRange, d:LongRange):Region =
        RectRegion.of([a, b, c, d]);

    public static def makeRectangular(min:Long, max:Long):Region = RectRegion.of([min..max]);
    public static def makeRectangular(ranges:Rail[LongRange]):Region = RectRegion.of(ranges);
    public static def makeRectangular(ranges:Rail[IntRange]):Region =
        RectRegion.of(new Rail[LongRange](ranges.size, (i:Long) => ranges(i) as LongRange));
    public static def makeRectangular(a:LongRange):Region = RectRegion.of([a]);
    public static def makeRectangular(a:LongRange, b:LongRange):Region = RectRegion.of([a, b]);
    public static def makeRectangular(a:LongRange, b:LongRange, c:LongRange):Region =
        RectRegion.of([a, b, c]);
    public static def makeRectangular(a:LongRange, b:LongRange, c:LongRange, d:LongRange):Region =
        RectRegion.of([a, b, c, d]);

    public static def makeRectangular(min:Rail[Long], max:Rail[Long]):Region {
        if (min.size != max.size) throw new IllegalArgumentException("min and max differ in size");
        return RectRegion.of(min.size, (i:Long) => min(i)..max(i));
    }

    public static def makeEmpty(rank:Long):Region = new EmptyRegion(rank);
    public static def makeFull(rank:Long):Region = RectRegion.of(rank, (Long) => Long.MIN_VALUE..Long.MAX_VALUE);
    public static def makeUnit():Region = makeFull(0);
    public static def makeBanded(size:Long):Region = makeBanded(size, 1, 1);
    public static def makeUpperTriangular(size:Long):Region = makeBanded(size, size, 1);
    public static def makeLowerTriangular(size:Long):Region = makeBanded(size, 1, size);
    public static def makeUpperTriangular(row:Long, column:Long, size:Long):Region =
        makeUpperTriangular(size).translate(Point.make(row, column));
    public static def makeLowerTriangular(row:Long, column:Long, size:Long):Region =
        makeLowerTriangular(size).translate(Point.make(row, column));
    public static def makeBanded(size:Long, upper:Long, lower:Long):Region =
        MaskedRegion.of(make(0..(size - 1), 0..(size - 1)), (p:Point) => p(1) - p(0) < upper && p(0) - p(1) < lower);

    // Before X10 2.4, ranges and their products stood for regions.
    public static operator (range:LongRange):Region = make(range);
    public static operator (range:IntRange):Region = make(range.min, range.max);
    public static operator (space:x10.array.IterationSpace):Region = space.region();

    public property rank():Long = rank;
    public property rect():Boolean = rect;
    public property zeroBased():Boolean = zeroBased;
    public property rail():Boolean = rail;

    public abstract def size():Long;
    public abstract def isEmpty():Boolean;
    public abstract def contains(point:Point):Boolean;
    /** The position of `point` in this region's order, or -1. */
    public abstract def indexOf(point:Point):Long;
    public abstract def boundingBox():Region;

    public def isConvex():Boolean = true;
    public def min(axis:Long):Long = boundingBox().min(axis);
    public def max(axis:Long):Long = boundingBox().max(axis);
    public def min():(Long)=>Long = minPoint();
    public def max():(Long)=>Long = maxPoint();
    public def minPoint():Point = Point.make(rank, (axis:Long) => min(axis));
    public def maxPoint():Point = Point.make(rank, (axis:Long) => max(axis));
    def range(axis:Long):LongRange = min(axis)..max(axis);

    public def contains(i:Long):Boolean = contains(Point.make(i));
    public def contains(i:Long, j:Long):Boolean = contains(Point.make(i, j));
    public def contains(i:Long, j:Long, k:Long):Boolean = contains(Point.make(i, j, k));
    public def contains(i:Long, j:Long, k:Long, l:Long):Boolean = contains(Point.make(i, j, k, l));
    public def indexOf(i:Long):Long = indexOf(Point.make(i));
    public def indexOf(i:Long, j:Long):Long = indexOf(Point.make(i, j));
    public def indexOf(i:Long, j:Long, k:Long):Long = indexOf(Point.make(i, j, k));
    public def indexOf(i:Long, j:Long, k:Long, l:Long):Long = indexOf(Point.make(i, j, k, l));

    public def contains(that:Region):Boolean {
        if (that.isEmpty()) return true;
        if (rect) return contains(that.minPoint()) && contains(that.maxPoint());
        for (point in that) {
            if (!contains(point)) return false;
        }
        return true;
    }

    public def intersection(that:Region):Region {
        if (isEmpty() || that.isEmpty()) return makeEmpty(rank);
        val box = RectRegion.of(rank, (i:Long) => Math.max(min(i), that.min(i))..Math.min(max(i), that.max(i)));
        return within(box, that, (point:Point) => contains(point) && that.contains(point));
    }

    public def product(that:Region):Region {
        if (isEmpty() || that.isEmpty()) return makeEmpty(rank + that.rank);
        val box = RectRegion.of(rank + that.rank, (i:Long) => i < rank ? range(i) : that.range(i - rank));
        return within(box, that, (point:Point) =>
            contains(Point.make(rank, point)) && that.contains(Point.make(that.rank, (i:Long) => point(rank + i))));
    }

    public def translate(by:Point):Region {
        if (isEmpty()) return this;
        val box = RectRegion.of(rank, (i:Long) => (min(i) + by(i))..(max(i) + by(i)));
        return within(box, this, (point:Point) => contains(point - by));
    }

    /** What an operation on this and `that` gives: all of `box` if both are rectangular. */
    private def within(box:Region, that:Region, holds:(Point)=>Boolean):Region =
        box.isEmpty() ? makeEmpty(box.rank) : rect && that.rect ? box : MaskedRegion.of(box, holds);

    public def projection(axis:Long):Region = isEmpty() ? makeEmpty(1) : make(range(axis));

    public def eliminate(axis:Long):Region {
        if (isEmpty()) return makeEmpty(rank - 1);
        if (!rect && rank > 2) return Machine.unsupportedValue[Region]("eliminate on a region that is not rectangular");
        return RectRegion.of(rank - 1, (i:Long) => range(i < axis ? i : i + 1));
    }

    public def disjoint(that:Region):Boolean = intersection(that).isEmpty();
    public operator this && (that:Region):Region = intersection(that);
    public operator this * (that:Region):Region = product(that);
    public operator this + (by:Point):Region = translate(by);
    public operator (by:Point) + this:Region = translate(by);
    public operator this - (by:Point):Region = translate(-by);
    public operator this -> (place:Place):Dist = Dist.makeConstant(this, place);

    public def equals(that:Any):Boolean =
        that instanceof Region && (that as Region).rank == rank && contains(that as Region)
            && (that as Region).contains(this);
}

public type Region(rank:Long) = Region{self.rank == rank};
public type Region(region:Region) = Region{self == region};
