package x10.array;

public class DistArray_BlockBlock_3[T] extends DistArray[T] implements (Long, Long, Long)=>T {
    public def this(m:Long, n:Long, p:Long) { this(m, n, p, Place.places()); }
    public def this(m:Long, n:Long, p:Long, group:PlaceGroup) {
        this(m, n, p, group, (Long, Long, Long) => Zero.get[T]());
    }
    public def this(m:Long, n:Long, p:Long, initializer:(Long, Long, Long)=>T) {
        this(m, n, p, Place.places(), initializer);
    }

    public def this(m:Long, n:Long, p:Long, group:PlaceGroup, initializer:(Long, Long, Long)=>T) {
        super(x10.regionarray.Dist.tile(DistArray.extent([m, n, p]), 0, 1, group),
            (point:Point) => initializer(point(0), point(1), point(2)));
    }

    public def globalIndices():DenseIterationSpace_3 = IterationSpace.of(parts.region) as DenseIterationSpace_3;
    public def localIndices():DenseIterationSpace_3 = IterationSpace.of(parts.dist.get(here)) as DenseIterationSpace_3;
    public def place(i:Long, j:Long, k:Long):Place = place(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long):T = this(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long)=(value:T):T = this(Point.make(i, j, k)) = value;
}
