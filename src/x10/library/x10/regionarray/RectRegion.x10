package x10.regionarray;

import x10.util.NoSuchElementException;

/** The range of the first axis, times a region of the others. It never changes, so places share it. */
@Uncopied
public final class RectRegion extends Region {
    private val low:Long;
    private val high:Long;
    /** Null for the last axis. */
    private val inner:RectRegion;
    /** The number of points, or -1 if an axis has no bounds. */
    private val count:Long;

    def this(low:Long, high:Long, inner:RectRegion) {
        super(inner == null ? 1 : inner.rank + 1, true, low == 0 && (inner == null || inner.zeroBased));
        this.low = low;
        this.high = high;
        this.inner = inner;
        val each = inner == null ? 1 : inner.count;
        val isUnbounded = each < 0 || low == FullRegion.LOWEST && high == FullRegion.HIGHEST;
        count = isUnbounded ? -1 : high < low ? 0 : (high - low + 1) * each;
    }

    static def of(first:LongRange, rest:Region):Region = new RectRegion(first.min, first.max, rest as RectRegion);
    static def of(space:x10.array.IterationSpace):Region =
        of(space.rank, (axis:Long) => space.min(axis)..space.max(axis));

    static def of(rank:Long, range:(Long)=>LongRange):Region {
        var box:Region = null;
        for (var axis:Long = rank - 1; axis >= 0; axis--) box = of(range(axis), box);
        return box == null ? Region.makeUnit() : box;
    }

    static def range(region:Region, axis:Long):LongRange = region.min(axis)..region.max(axis);

    public def isEmpty():Boolean = count == 0;
    public def isConvex():Boolean = true;
    protected def computeBoundingBox():Region = this;
    public def min():(Long)=>Long = (axis:Long) => min(axis);
    public def max():(Long)=>Long = (axis:Long) => max(axis);
    public def min(axis:Long):Long = axis == 0 ? low : from(axis).low;
    public def max(axis:Long):Long = axis == 0 ? high : from(axis).high;
    public def iterator():Iterator[Point] = new Points(this);
    public def toPolyRegion():Region = PolyRegion.covering(this);
    public def toString():String = "[" + ranges() + "]";
    private def ranges():String = low + ".." + high + (inner == null ? "" : "," + inner.ranges());

    @Before("2.1.2")
    public def scanners():Iterator[Region.Scanner] = x10.array.PolyScanner.allOf(rank, Inequalities.bounding(this));

    private def from(axis:Long):RectRegion {
        @Since("2.4.0") if (1 < rank && rank <= axis && axis < 4) return new RectRegion(0, 0, null);
        if (axis < 0 || axis >= rank) throw new ArrayIndexOutOfBoundsException(this + " has no axis " + axis);
        var box:RectRegion = this;
        for (1..axis) box = box.inner;
        return box;
    }

    public def size():Long {
        var isKnown:Boolean = count >= 0;
        @Before("2.4.0") isKnown = isKnown && count <= Int.MAX_VALUE && (inner != null || high >= low - 1);
        @Before("2.1.2") return inner == null ? high - low + 1 : count;
        if (!isKnown) throw new UnboundedRegionException("the size of " + this + " is out of range");
        return count;
    }

    public def contains(i:Long):Boolean = rank == 1 && low <= i && i <= high;
    public def contains(i:Long, j:Long):Boolean =
        rank == 2 && low <= i && i <= high && inner.low <= j && j <= inner.high;
    public def contains(i:Long, j:Long, k:Long):Boolean = rank == 3 && low <= i && i <= high && inner.contains(j, k);
    public def contains(point:Point):Boolean = point.rank == rank && holds(point, 0);

    private def holds(point:Point, axis:Long):Boolean {
        val i = point(axis);
        return low <= i && i <= high && (inner == null || inner.holds(point, axis + 1));
    }

    public def indexOf(i:Long):Long = rank == 1 && low <= i && i <= high ? i - low : -1;
    public def indexOf(i:Long, j:Long):Long =
        rank == 2 && low <= i && i <= high && inner.low <= j && j <= inner.high
            ? (i - low) * inner.count + j - inner.low : -1;

    public def indexOf(i:Long, j:Long, k:Long):Long {
        val within = rank == 3 && low <= i && i <= high ? inner.indexOf(j, k) : -1;
        return within < 0 ? -1 : (i - low) * inner.count + within;
    }

    public def indexOf(point:Point):Long {
        @Before("2.1.2") return point.rank == rank ? position(point, 0) : -1;
        return find(point);
    }

    /** The position of `point`, or -1. */
    def find(point:Point):Long {
        if (point.rank == 1) return indexOf(point.x);
        if (point.rank == 2) return indexOf(point.x, point.y);
        return contains(point) ? position(point, 0) : -1;
    }

    /** Where `point` would lie, from `axis` on, with no check of the bounds. */
    def position(point:Point, axis:Long):Long =
        inner == null ? point(axis) - low : (point(axis) - low) * inner.count + inner.position(point, axis + 1);

    private def pointAt(index:Long):Point {
        if (rank == 1) return Point.make(low + index);
        if (rank == 2) return Point.make(low + index / inner.count, inner.low + index % inner.count);
        return Point.make(rank, (axis:Long) => coordinate(index, axis));
    }

    private def coordinate(index:Long, axis:Long):Long =
        inner == null ? low + index
            : axis == 0 ? low + index / inner.count : inner.coordinate(index % inner.count, axis - 1);

    /** As in X10, it compares bounds, and so throws for a region that has none. */
    public def contains(that:Region):Boolean {
        val box = sameRank(that).computeBoundingBox();
        for (axis in 0..(rank - 1)) {
            if (box.min(axis) < min(axis) || box.max(axis) > max(axis)) return false;
        }
        return true;
    }

    public def intersection(that:Region):Region {
        if (sameRank(that).isEmpty()) return that;
        if (that instanceof FullRegion) return this;
        if (!(that instanceof RectRegion)) return toPolyRegion().intersection(that);
        val box = of(rank, (i:Long) => Math.max(min(i), that.min(i))..Math.min(max(i), that.max(i)));
        return box.isEmpty() ? Region.makeEmpty(rank) : box;
    }

    private def sameRank(that:Region):Region {
        if (that.rank != rank) throw new FailedDynamicCheckException(that + " is not of rank " + rank);
        return that;
    }

    public def product(that:Region):Region {
        if (that.isEmpty()) return Region.makeEmpty(rank + that.rank);
        if (that instanceof RectRegion) return times(that as RectRegion);
        return that instanceof FullRegion ? joined(this, that) : toPolyRegion().product(that);
    }

    private def times(that:RectRegion):RectRegion = new RectRegion(low, high, inner == null ? that : inner.times(that));

    static def joined(a:Region, b:Region):Region =
        of(a.rank + b.rank, (i:Long) => i < a.rank ? range(a, i) : range(b, i - a.rank));

    public def translate(by:Point):Region {
        by.requireRank(rank);
        return of(rank, (i:Long) => (min(i) + by(i))..(max(i) + by(i)));
    }

    public def projection(axis:Long):Region = Region.make(min(axis), max(axis));

    public def eliminate(axis:Long):Region {
        // A fault of those releases, which shows unless the axis that moves up is number 2.
        @Before("2.2.1") return of(rank - 1, (i:Long) => range(this, i < axis ? i : 2 * i));
        return of(rank - 1, (i:Long) => range(this, i < axis ? i : i + 1));
    }

    private static final class Points implements Iterator[Point] {
        private val box:RectRegion;
        private var index:Long = 0;

        def this(box:RectRegion) {
            if (box.rank > 1 && box.count < 0) throw new UnboundedRegionException(box + " has no end");
            this.box = box;
        }

        public def hasNext():Boolean = index != box.count;

        public def next():Point {
            if (index == box.count) throw new NoSuchElementException();
            return box.pointAt(index++);
        }
    }
}

@Before("2.1.2") public type RectRegion(rank:Long) = RectRegion{self.rank == rank};
