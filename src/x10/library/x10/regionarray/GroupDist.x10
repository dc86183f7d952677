package x10.regionarray;

/** What the library's own distributions have in common. */
abstract class GroupDist extends Dist {
    val group:PlaceGroup;

    def this(region:Region, group:PlaceGroup) {
        super(region);
        this.group = group;
    }

    public def places():PlaceGroup = group;
    public def numPlaces():Long = group.numPlaces();
    public def regions():Sequence[Region] =
        new RailSequence[Region](new Rail[Region](numPlaces(), (i:Long) => get(group(i))));
    public def restriction(filter:Region):Dist = new RegionRestrictedDist(this, filter);
    public def restriction(place:Place):Dist = new PlaceRestrictedDist(this, place);
    public def maxOffset():Long = get(here).size() - 1;

    public def offset(point:Point):Long {
        val index = get(here).indexOf(point);
        if (index < 0) Dist.raisePlaceError(within(point));
        return index;
    }

    /** Whether every point of `get(here)` is kept at its index in that region. */
    def isPacked():Boolean = true;

    def within(point:Point):Point {
        point.requireRank(region.rank);
        if (!region.contains(point)) Dist.raiseBoundsError(point);
        return point;
    }

    /** The region, cut down to `range0` on `axis0` and to `range1` on `axis1`. */
    def slice(axis0:Long, range0:LongRange, axis1:Long, range1:LongRange):Region {
        val bounds = region instanceof RectRegion ? region : Region.makeFull(region.rank);
        val box = RectRegion.of(region.rank, (i:Long) =>
            i == axis0 ? range0 : i == axis1 ? range1 : RectRegion.range(bounds, i));
        @Since("2.1.2") if (region instanceof RectRegion) return box;
        return box.intersection(region);
    }
}
