package x10.regionarray;

@Uncopied
final class EmptyRegion extends Region {
    def this(rank:Long) {
        super(rank, true, false);
        if (rank < 0) throw new IllegalArgumentException("the rank is " + rank);
    }

    public def size():Long = 0;
    public def isEmpty():Boolean = true;
    public def isConvex():Boolean = true;
    public def contains(point:Point):Boolean = false;
    public def contains(that:Region):Boolean = that.isEmpty();
    public def indexOf(point:Point):Long = -1;
    public def iterator():Iterator[Point] = new RectRegion(0, -1, null).iterator();
    public def min():(Long)=>Long = boundingBox().min();
    public def max():(Long)=>Long = boundingBox().max();
    protected def computeBoundingBox():Region { throw new IllegalOperationException("an empty region has no bounds"); }
    public def intersection(that:Region):Region = this;
    public def product(that:Region):Region = new EmptyRegion(rank + that.rank);
    public def translate(by:Point):Region = this;
    public def projection(axis:Long):Region = new EmptyRegion(1);
    public def eliminate(axis:Long):Region = new EmptyRegion(rank - 1);
    public def toString():String = "empty(" + rank + ")";

    @Before("2.1.2")
    public def scanners():Iterator[Region.Scanner] { throw new UnsupportedOperationException("the region is empty"); }
}
