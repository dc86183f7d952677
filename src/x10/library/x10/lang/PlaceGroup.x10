package x10.lang;

import x10.compiler.Machine;

public abstract class PlaceGroup implements Sequence[Place] {
    /** Before X10 2.5. */
    @Inline public static val WORLD:PlaceGroup = new SimplePlaceGroup(Machine.placeCount());

    public static def make(count:Long):SimplePlaceGroup = new SimplePlaceGroup(count);

    public abstract def numPlaces():Long;
    public abstract def contains(id:Long):Boolean;
    public abstract def indexOf(id:Long):Long;
    public abstract operator this(index:Long):Place;

    public property size():Long = numPlaces();
    public def contains(place:Place):Boolean = contains(place.id);
    public def indexOf(place:Place):Long = indexOf(place.id);
    public def next(place:Place):Place = neighbour(place, 1);
    public def prev(place:Place):Place = neighbour(place, numPlaces() - 1);
    public def filterDeadPlaces():PlaceGroup = new SparsePlaceGroup(this);

    private def neighbour(place:Place, steps:Long):Place =
        contains(place) ? this((indexOf(place) + steps) % numPlaces()) : Place.INVALID_PLACE;

    public def equals(that:Any):Boolean {
        if (!(that instanceof PlaceGroup) || (that as PlaceGroup).numPlaces() != numPlaces()) return false;
        for (i in 0..(numPlaces() - 1)) {
            if (this(i) != (that as PlaceGroup)(i)) return false;
        }
        return true;
    }

    public def broadcastFlat(body:()=>void):void {
        assumeFlat();
        var copied:()=>void = body;
        @Since("2.4.2") copied = Machine.deepCopy[()=>void](body);
        val snapshot = copied;
        finish for (place in this) at (place) async snapshot();
    }

    public def broadcastFlat(body:()=>void, ignoreIfDead:(Place)=>Boolean):void { broadcastFlat(body); }

    /** The finish that X10 uses for a flat operation cannot follow its activities to further places. */
    static def assumeFlat():void {
        Machine.assume("code run by broadcastFlat, makeFlat or a DistArray uses `at` only in a finish of its own");
    }

    /** The first `count` places. */
    public static class SimplePlaceGroup extends PlaceGroup {
        private val count:Long;

        public def this(count:Long) { this.count = count; }

        public def numPlaces():Long = count;
        public def contains(id:Long):Boolean = 0 <= id && id < count;
        public def indexOf(id:Long):Long = contains(id) ? id : -1;
        public operator this(index:Long):Place = Place(index);
        public def iterator():Iterator[Place] = new Rail[Place](count, (id:Long) => Place(id)).iterator();
        public def hashCode():Int = count.hashCode();
    }
}
