package x10.regionarray;

/** Copied by `at`, since its base may be the user's. */
final class PlaceRestrictedDist extends GroupDist {
    private val base:Dist;
    private val only:Place;

    def this(base:Dist, only:Place) {
        super(base.get(only), new SparsePlaceGroup(only));
        this.base = base;
        this.only = only;
    }

    public def get(place:Place):Region = place == only ? region : Region.makeEmpty(region.rank);
    def isPacked():Boolean = false;
    @Before("2.5.2") public def maxOffset():Long = base.maxOffset();

    /** X10 compares `place` with `here`, not with this distribution's place. */
    public def restriction(place:Place):Dist = place == here ? this as Dist : Dist.make(Region.makeEmpty(region.rank));

    public operator this(point:Point):Place {
        if (base(point) != only) Dist.raiseBoundsError(point);
        return only;
    }

    @Before("2.5.2")
    public def offset(point:Point):Long {
        if (here != only) Dist.raiseBoundsError(point);
        return base.offset(point);
    }

    public def equals(that:Any):Boolean =
        that instanceof PlaceRestrictedDist && (that as PlaceRestrictedDist).only == only
            && base.equals((that as PlaceRestrictedDist).base);
}
