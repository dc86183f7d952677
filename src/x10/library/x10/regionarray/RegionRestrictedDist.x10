package x10.regionarray;

/** Copied by `at`, since its base may be the user's. */
final class RegionRestrictedDist extends GroupDist {
    private val base:Dist;
    private val filter:Region;

    def this(base:Dist, filter:Region) {
        super(base.region.intersection(filter), base.places());
        this.base = base;
        this.filter = filter;
    }

    public def get(place:Place):Region = base.get(place).intersection(filter);
    public operator this(point:Point):Place = base(filtered(point));
    public def restriction(further:Region):Dist = new RegionRestrictedDist(base, filter.intersection(further));
    def isPacked():Boolean = false;
    @Before("2.5.2") public def offset(point:Point):Long = base.offset(filtered(point));
    @Before("2.5.2") public def maxOffset():Long = base.maxOffset();

    @Before("2.5.0")
    public def regions():Sequence[Region] =
        new RailSequence[Region](new Rail[Region](PlaceGroup.WORLD.numPlaces(), (id:Long) => get(Place(id))));

    private def filtered(point:Point):Point {
        if (!filter.contains(point)) Dist.raiseBoundsError(point);
        return point;
    }

    public def equals(that:Any):Boolean =
        that instanceof RegionRestrictedDist && base.equals((that as RegionRestrictedDist).base)
            && filter.equals((that as RegionRestrictedDist).filter);
}
