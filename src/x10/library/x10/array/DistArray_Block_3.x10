package x10.array;

public class DistArray_Block_3[T] extends DistArray[T] implements (Long, Long, Long)=>T {
    public def this(m:Long, n:Long, p:Long) { this(m, n, p, Place.places()); }
    public def this(m:Long, n:Long, p:Long, group:PlaceGroup) {
        this(m, n, p, group, (Long, Long, Long) => Zero.get[T]());
    }
    public def this(m:Long, n:Long, p:Long, initializer:(Long, Long, Long)=>T) {
        this(m, n, p, Place.places(), initializer);
    }

    public def this(m:Long, n:Long, p:Long, group:PlaceGroup, initializer:(Long, Long, Long)=>T) {
        super(new Dist_Block_3(group, DistArray.extent(m) * DistArray.extent(n) * DistArray.extent(p)),
            (point:Point) => initializer(point.x, point.y, point.z));
    }

    public def globalIndices():DenseIterationSpace_3 = dist.is as DenseIterationSpace_3;
    public def localIndices():DenseIterationSpace_3 =
        placeGroup.contains(here) ? dist.local() as DenseIterationSpace_3 : DenseIterationSpace_3.EMPTY;
    public def place(i:Long, j:Long, k:Long):Place = place(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long):T = this(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long)=(value:T):T = this(Point.make(i, j, k)) = value;
}
