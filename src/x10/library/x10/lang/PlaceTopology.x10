package x10.lang;

/** No place has an accelerator. */
public abstract class PlaceTopology {
    public static def getTopology():PlaceTopology = new Flat();

    public abstract def numPrimaryPlaces():Long;
    public abstract def numChildrenPlaces():Long;
    public abstract def isPrimary(place:Place):Boolean;
    public abstract def isCUDA(place:Place):Boolean;
    public abstract def getParent(place:Place):Place;
    public abstract def numChildren(place:Place):Long;
    public abstract def children(place:Place):Iterable[Place];
    public abstract def getChild(place:Place, index:Long):Place;
    public abstract def childIndex(place:Place):Long;

    private static final class Flat extends PlaceTopology {
        public def numPrimaryPlaces():Long = Place.numPlaces();
        public def numChildrenPlaces():Long = 0;
        public def isPrimary(place:Place):Boolean = true;
        public def isCUDA(place:Place):Boolean = false;
        public def getParent(place:Place):Place = place;
        public def numChildren(place:Place):Long = 0;
        public def children(place:Place):Iterable[Place] = new Rail[Place]();
        public def getChild(place:Place, index:Long):Place { throw new BadPlaceException(place + " has no children"); }
        public def childIndex(place:Place):Long { throw new BadPlaceException(place + " is no child"); }
    }
}
