package x10.array;

public class DistArray_Block_1[T] extends DistArray[T] implements (Long)=>T {
    public def this(m:Long) { this(m, Place.places()); }
    public def this(m:Long, group:PlaceGroup) { this(m, group, (Long) => Zero.get[T]()); }
    public def this(m:Long, initializer:(Long)=>T) { this(m, Place.places(), initializer); }

    public def this(m:Long, group:PlaceGroup, initializer:(Long)=>T) {
        super(new Dist_Block_1(group, DistArray.extent(m)), (point:Point) => initializer(point.x));
    }

    public def globalIndices():DenseIterationSpace_1 = dist.is as DenseIterationSpace_1;
    public def localIndices():DenseIterationSpace_1 =
        placeGroup.contains(here) ? dist.local() as DenseIterationSpace_1 : DenseIterationSpace_1.EMPTY;
    public def place(i:Long):Place = place(Point.make(i));
    public operator this(i:Long):T = element(i);
    public operator this(i:Long)=(value:T):T = setElement(i, value);
}
