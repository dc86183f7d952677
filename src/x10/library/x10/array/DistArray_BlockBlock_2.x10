package x10.array;

public class DistArray_BlockBlock_2[T] extends DistArray[T] implements (Long, Long)=>T {
    public def this(m:Long, n:Long) { this(m, n, Place.places()); }
    public def this(m:Long, n:Long, group:PlaceGroup) { this(m, n, group, (Long, Long) => Zero.get[T]()); }
    public def this(m:Long, n:Long, initializer:(Long, Long)=>T) { this(m, n, Place.places(), initializer); }

    public def this(m:Long, n:Long, group:PlaceGroup, initializer:(Long, Long)=>T) {
        super(x10.regionarray.Dist.tile(DistArray.extent([m, n]), 0, 1, group),
            (point:Point) => initializer(point(0), point(1)));
    }

    public def globalIndices():DenseIterationSpace_2 = IterationSpace.of(parts.region) as DenseIterationSpace_2;
    public def localIndices():DenseIterationSpace_2 = IterationSpace.of(parts.dist.get(here)) as DenseIterationSpace_2;
    public def place(i:Long, j:Long):Place = place(Point.make(i, j));
    public operator this(i:Long, j:Long):T = this(Point.make(i, j));
    public operator this(i:Long, j:Long)=(value:T):T = this(Point.make(i, j)) = value;
}
