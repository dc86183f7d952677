package x10.lang;

public final class SparsePlaceGroup extends PlaceGroup {
    private val members:Rail[Place];

    public def this(only:Place) { members = new Rail[Place](1, only); }
    public def this(group:PlaceGroup) { members = new Rail[Place](group.numPlaces(), (i:Long) => group(i)); }

    @Before("2.4.0") public def this(places:Sequence[Place]) { this(new Rail[Place](places.size(), places)); }

    public def this(places:Rail[Place]) {
        members = new Rail[Place](places);
        for (i in members.range()) {
            @Since("2.1.2") @Before("2.5.4")
            if (i > 0 && members(i).id < members(i - 1).id) throw new IllegalArgumentException("the ids do not ascend");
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
