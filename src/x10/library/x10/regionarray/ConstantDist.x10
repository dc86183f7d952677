package x10.regionarray;

@Uncopied
final class ConstantDist extends GroupDist {
    private val owner:Place;

    def this(region:Region, owner:Place) {
        super(region, new SparsePlaceGroup(owner));
        this.owner = owner;
    }

    public def get(place:Place):Region = place == owner ? region : Region.makeEmpty(region.rank);
    /** One too many, as in X10. */
    public def maxOffset():Long = region.size();

    public operator this(point:Point):Place {
        within(point);
        return owner;
    }

    public def offset(point:Point):Long {
        if (here != owner) Dist.raisePlaceError(point);
        return super.offset(point);
    }

    @Since("2.1.2")
    public def equals(that:Any):Boolean =
        that instanceof ConstantDist && (that as ConstantDist).owner == owner && region.equals((that as Dist).region);
}
