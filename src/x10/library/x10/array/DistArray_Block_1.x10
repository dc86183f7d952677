package x10.array;

public class DistArray_Block_1[T] extends DistArray[T] implements (Long)=>T {
    public def this(m:Long) { this(m, Place.places()); }
    public def this(m:Long, group:PlaceGroup) { this(m, group, (Long) => Zero.get[T]()); }
    public def this(m:Long, initializer:(Long)=>T) { this(m, Place.places(), initializer); }

    public def this(m:Long, group:PlaceGroup, initializer:(Long)=>T) {
        super(x10.regionarray.Dist.makeBlock(DistArray.extent([m]), 0, group),
            (point:Point) => initializer(point(0)));
    }

    public def globalIndices():DenseIterationSpace_1 = IterationSpace.of(parts.region) as DenseIterationSpace_1;
    public def localIndices():DenseIterationSpace_1 = IterationSpace.of(parts.dist.get(here)) as DenseIterationSpace_1;
    public def place(i:Long):Place = place(Point.make(i));
    public operator this(i:Long):T = this(Point.make(i));
    public operator this(i:Long)=(value:T):T = this(Point.make(i)) = value;
}
