package x10.regionarray;

@Uncopied
final class UniqueDist extends GroupDist {
    def this(group:PlaceGroup) { super(Region.make(0, group.numPlaces() - 1), group); }

    public def get(place:Place):Region = Region.make(group.indexOf(place), group.indexOf(place));
    public operator this(point:Point):Place = group(point.x);
    public operator this(i:Long):Place = group(i);

    public def equals(that:Any):Boolean =
        that instanceof UniqueDist ? group.equals((that as UniqueDist).group) : super.equals(that);
}
