package x10.lang;

public final class SparsePlaceGroup extends PlaceGroup {
    private val members:Rail[Place];

    public def this(only:Place) { members = new Rail[Place](1, only); }
    public def this(group:PlaceGroup) { members = new Rail[Place](group.numPlaces(), (i:Long) => group(i)); }

    public def this(places:Rail[Place]) {
        members = new Rail[Place](places);
        for (i in members.range()) {
            if (indexOf(members(i).id) != i) throw new IllegalArgumentException(members(i) + " is listed twice");
        }
    }

    public def numPlaces():Long = members.size;
    public def contains(id:Long):Boolean = indexOf(id) >= 0;
    public operator this(index:Long):Place = members(index);
    public def iterator():Iterator[Place] = members.iterator();

    public def indexOf(id:Long):Long {
        for (i in members.range()) {
            if (members(i).id == id) return i;
        }
        return -1;
    }
}
