package x10.array;

public class DistArray_BlockBlock_2[T] extends DistArray[T] implements (Long, Long)=>T {
    public def this(m:Long, n:Long) { this(m, n, Place.places()); }
    public def this(m:Long, n:Long, group:PlaceGroup) { this(m, n, group, (Long, Long) => Zero.get[T]()); }
    public def this(m:Long, n:Long, initializer:(Long, Long)=>T) { this(m, n, Place.places(), initializer); }

    public def this(m:Long, n:Long, group:PlaceGroup, initializer:(Long, Long)=>T) {
        super(new Dist_BlockBlock_2(group, DistArray.extent(m) * DistArray.extent(n)),
            (point:Point) => initializer(point.x, point.y));
    }

    public def globalIndices():DenseIterationSpace_2 = dist.is as DenseIterationSpace_2;
    public def localIndices():DenseIterationSpace_2 =
        placeGroup.contains(here) ? dist.local() as DenseIterationSpace_2 : DenseIterationSpace_2.EMPTY;
    public def place(i:Long, j:Long):Place = place(Point.make(i, j));
    public operator this(i:Long, j:Long):T = element(i, j);
    public operator this(i:Long, j:Long)=(value:T):T = setElement(i, j, value);
}
