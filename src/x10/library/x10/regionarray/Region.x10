package x10.regionarray;

/** An immutable set of points. Those of the library are visited in lexicographic order. */
public abstract class Region(rank:Long, rect:Boolean, zeroBased:Boolean, rail:Boolean) implements Iterable[Point] {
    protected def this(rank:Long, rect:Boolean, zeroBased:Boolean) {
        property(rank, rect, zeroBased, rank == 1 && rect && zeroBased);
    }

    protected def this(rank:Long) { this(rank, true, true); }

    public static def make(min:Long, max:Long):Region = new RectRegion(min, max, null);
    public static def make(a:LongRange):Region = make(a.min, a.max);
    public static def make(a:LongRange, b:LongRange):Region = RectRegion.of(a, make(b));
    public static def make(a:LongRange, b:LongRange, c:LongRange):Region = RectRegion.of(a, make(b, c));
    public static def make(a:LongRange, b:LongRange, c:LongRange, d:LongRange):Region = RectRegion.of(a, make(b, c, d));
    public static def make(a:IntRange):Region = make(a.min, a.max);
    public static def make(a:IntRange, b:IntRange):Region = RectRegion.of(a, make(b));
    public static def make(a:IntRange, b:IntRange, c:IntRange):Region = RectRegion.of(a, make(b, c));
    public static def make(a:IntRange, b:IntRange, c:IntRange, d:IntRange):Region = RectRegion.of(a, make(b, c, d));
    @Since("2.4.0") public static def make(ranges:Rail[LongRange]):Region = RectRegion.of(ranges.size, ranges);
    public static def make(ranges:Rail[IntRange]):Region =
        RectRegion.of(ranges.size, (i:Long) => ranges(i) as LongRange);

    public static def makeRectangular(min:Long, max:Long):Region = make(min, max);
    public static def makeRectangular(a:LongRange):Region = make(a);
    public static def makeRectangular(a:LongRange, b:LongRange):Region = make(a, b);
    public static def makeRectangular(a:LongRange, b:LongRange, c:LongRange):Region = make(a, b, c);
    public static def makeRectangular(a:LongRange, b:LongRange, c:LongRange, d:LongRange):Region = make(a, b, c, d);
    public static def makeRectangular(a:IntRange):Region = make(a);
    public static def makeRectangular(a:IntRange, b:IntRange):Region = make(a, b);
    public static def makeRectangular(a:IntRange, b:IntRange, c:IntRange):Region = make(a, b, c);
    public static def makeRectangular(a:IntRange, b:IntRange, c:IntRange, d:IntRange):Region = make(a, b, c, d);
    @Since("2.4.0") public static def makeRectangular(ranges:Rail[LongRange]):Region = make(ranges);
    public static def makeRectangular(ranges:Rail[IntRange]):Region = make(ranges);

    @Since("2.4.0")
    public static def makeRectangular(min:Rail[Long], max:Rail[Long]):Region =
        RectRegion.of(sameSize(min.size, max.size), (i:Long) => min(i)..max(i));
    @Since("2.4.0")
    public static def makeRectangularPoly(min:Rail[Long], max:Rail[Long]):Region =
        PolyRegion.covering(makeRectangular(min, max));
    @Before("2.4.0")
    public static def makeRectangular(min:Rail[Int], max:Rail[Int]):Region =
        RectRegion.of(sameSize(min.size, max.size), (i:Long) => LongRange(min(i), max(i)));
    @Before("2.4.0")
    public static def makeRectangularPoly(min:Rail[Int], max:Rail[Int]):Region =
        PolyRegion.covering(makeRectangular(min, max));

    private static def sameSize(min:Long, max:Long):Long {
        if (min != max) throw new IllegalArgumentException("min and max differ in size");
        return min;
    }

    @Before("2.4.0")
    public static def make(factors:Array[Region]):Region {
        var product:Region = factors(0);
        for (i in 1..(factors.size - 1)) product = product * factors(i);
        return product;
    }

    public static def makeEmpty(rank:Long):Region = new EmptyRegion(rank);
    public static def makeFull(rank:Long):Region = new FullRegion(rank);
    public static def makeUnit():Region = makeFull(0);

    /** The points `p` with `normal . p + k <= 0`. */
    public static def makeHalfspace(normal:Point, k:Long):Region =
        PolyRegion.of(normal.rank, Inequalities.NONE.and(normal, k));

    public static def makeBanded(size:Long):Region = makeBanded(size, 1, 1);
    public static def makeBanded(size:Long, upper:Long, lower:Long):Region =
        PolyRegion.makeBanded(0, 0, size - 1, size - 1, upper, lower);

    public static def makeUpperTriangular(size:Long):Region = makeUpperTriangular(0, 0, size);
    public static def makeUpperTriangular(row:Long, column:Long, size:Long):Region =
        PolyRegion.of(2, Inequalities.NONE.and(Point.make(-1, 0), row).and(Point.make(0, 1), 1 - size - column)
            .and(Point.make(1, -1), column - row));

    public static def makeLowerTriangular(size:Long):Region = makeLowerTriangular(0, 0, size);
    public static def makeLowerTriangular(row:Long, column:Long, size:Long):Region =
        PolyRegion.of(2, Inequalities.NONE.and(Point.make(0, -1), column).and(Point.make(1, 0), 1 - size - row)
            .and(Point.make(-1, 1), row - column));

    // Before X10 2.4, ranges and their products stood for regions.
    public static operator (range:LongRange):Region = make(range);
    public static operator (range:IntRange):Region = make(range.min, range.max);
    public static operator (space:x10.array.IterationSpace):Region = RectRegion.of(space);
    @Before("2.4.0") public static operator (factors:Array[Region]):Region = make(factors);
    @Before("2.4.0") public static operator (ranges:Array[IntRange]):Region = make(ranges.elements);

    public property rank():Long = rank;
    public property rect():Boolean = rect;
    public property zeroBased():Boolean = zeroBased;
    public property rail():Boolean = rail;
    @Before("2.1.1") public property region():Region = this;

    public abstract def size():Long;
    public abstract def isEmpty():Boolean;
    public abstract def isConvex():Boolean;
    public abstract def contains(point:Point):Boolean;
    public abstract def contains(that:Region):Boolean;
    /** The position of `point` in this region's order, or -1. */
    public abstract def indexOf(point:Point):Long;
    public abstract def iterator():Iterator[Point];
    public abstract def min():(Long)=>Long;
    public abstract def max():(Long)=>Long;
    protected abstract def computeBoundingBox():Region;
    public abstract def intersection(that:Region):Region;
    public abstract def product(that:Region):Region;
    public abstract def translate(by:Point):Region;
    public abstract def projection(axis:Long):Region;
    public abstract def eliminate(axis:Long):Region;
    @Before("2.1.2") public abstract def scanners():Iterator[Scanner];

    public def boundingBox():Region = computeBoundingBox();
    public def min(axis:Long):Long = min()(axis);
    public def max(axis:Long):Long = max()(axis);
    public def minPoint():Point = Point.make(rank, min());
    public def maxPoint():Point = Point.make(rank, max());

    public def contains(i:Long):Boolean = contains(Point.make(i));
    public def contains(i:Long, j:Long):Boolean = contains(Point.make(i, j));
    public def contains(i:Long, j:Long, k:Long):Boolean = contains(Point.make(i, j, k));
    public def contains(i:Long, j:Long, k:Long, l:Long):Boolean = contains(Point.make(i, j, k, l));
    public def indexOf(i:Long):Long = indexOf(Point.make(i));
    public def indexOf(i:Long, j:Long):Long = indexOf(Point.make(i, j));
    public def indexOf(i:Long, j:Long, k:Long):Long = indexOf(Point.make(i, j, k));
    public def indexOf(i:Long, j:Long, k:Long, l:Long):Long = indexOf(Point.make(i, j, k, l));

    public def disjoint(that:Region):Boolean = intersection(that).isEmpty();
    public operator this && (that:Region):Region = intersection(that);
    public operator this * (that:Region):Region = product(that);
    public operator this + (by:Point):Region = translate(by);
    public operator (by:Point) + this:Region = translate(by);
    public operator this - (by:Point):Region = translate(-by);
    public operator this -> (place:Place):Dist = Dist.makeConstant(this, place);

    public def equals(that:Any):Boolean =
        this == that || that instanceof Region && (that as Region).rank == rank && contains(that as Region)
            && (that as Region).contains(this);

    /** Gives the bounds of an axis, once the earlier axes are set. */
    @Before("2.1.2")
    public static interface Scanner {
        def set(axis:Int, position:Int):void;
        def min(axis:Int):Int;
        def max(axis:Int):Int;
    }
}

public type Region(rank:Long) = Region{self.rank == rank};
public type Region(region:Region) = Region{self == region};
