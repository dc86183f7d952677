package x10.array;

public final class DistArray_Unique[T] extends DistArray[T] implements (Long)=>T {
    public def this() { this(Place.places()); }
    public def this(group:PlaceGroup) { this(group, () => Zero.get[T]()); }
    public def this(initializer:()=>T) { this(Place.places(), initializer); }
    public def this(group:PlaceGroup, initializer:()=>T) {
        super(new Dist_Block_1(group, 0..(group.numPlaces() - 1)), (Point) => initializer());
    }

    public def globalIndices():DenseIterationSpace_1 = new DenseIterationSpace_1(0, size - 1);
    public def localIndices():DenseIterationSpace_1 = placeGroup.indexOf(here)..placeGroup.indexOf(here);
    public def getPatch(space:IterationSpace):Rail[T] {
        throw new UnsupportedOperationException("a DistArray_Unique has no patches");
    }

    public def place(i:Long):Place = place(Point.make(i));
    public operator this(i:Long):T = element(i);
    public operator this(i:Long)=(value:T):T = setElement(i, value);
}
