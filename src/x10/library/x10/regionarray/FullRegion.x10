package x10.regionarray;

/** All points of one rank. */
@Uncopied
final class FullRegion extends Region {
    // These bounds stand for none.
    @Since("2.4.0") @Inline static val LOWEST:Long = Long.MIN_VALUE;
    @Since("2.4.0") @Inline static val HIGHEST:Long = Long.MAX_VALUE;
    @Before("2.4.0") @Inline static val LOWEST:Long = Int.MIN_VALUE;
    @Before("2.4.0") @Inline static val HIGHEST:Long = Int.MAX_VALUE;

    def this(rank:Long) {
        super(rank, true, false);
        if (rank < 0) throw new IllegalArgumentException("the rank is " + rank);
    }

    public def size():Long { throw unbounded("size"); }
    public def indexOf(point:Point):Long { throw unbounded("indexOf"); }
    public def iterator():Iterator[Point] { throw unbounded("iterator"); }
    @Before("2.1.2") public def scanners():Iterator[Region.Scanner] { throw unbounded("scanners"); }
    private static def unbounded(operation:String):Exception =
        new UnboundedRegionException(operation + " not supported");

    public def isEmpty():Boolean = false;
    public def isConvex():Boolean = true;
    public def contains(point:Point):Boolean = true;
    public def contains(that:Region):Boolean = true;
    public def min():(Long)=>Long = (axis:Long) => bound(axis, LOWEST);
    public def max():(Long)=>Long = (axis:Long) => bound(axis, HIGHEST);
    protected def computeBoundingBox():Region = this;
    public def intersection(that:Region):Region = that;
    public def translate(by:Point):Region = this;
    public def projection(axis:Long):Region = new FullRegion(1);
    public def eliminate(axis:Long):Region = new FullRegion(rank - 1);
    public def toString():String = "full(" + rank + ")";

    private def bound(axis:Long, value:Long):Long {
        if (axis < 0 || axis >= rank) throw new ArrayIndexOutOfBoundsException(this + " has no axis " + axis);
        return value;
    }

    public def product(that:Region):Region {
        if (that.isEmpty()) return Region.makeEmpty(rank + that.rank);
        if (that instanceof FullRegion) return new FullRegion(rank + that.rank);
        if (that instanceof RectRegion) return RectRegion.joined(this, that);
        throw new UnsupportedOperationException("the product of " + this + " and " + that);
    }
}
