package x10.regionarray;

import x10.array.BlockingUtils;

/** Gives each point of a region a place. It never changes, so places share it. */
@Uncopied
public final class Dist(region:Region) implements (Point)=>Place, Iterable[Point] {
    private val group:PlaceGroup;
    /** One for each place of the group. */
    private val parts:Rail[Region];

    private def this(region:Region, group:PlaceGroup, part:(Long)=>Region) {
        property(region);
        this.group = group;
        parts = new Rail[Region](group.numPlaces(), part);
    }

    public static def make(region:Region):Dist = makeConstant(region, here);
    public static def makeConstant(region:Region):Dist = makeConstant(region, here);
    public static def makeConstant(region:Region, place:Place):Dist =
        new Dist(region, new SparsePlaceGroup(place), (Long) => region);

    public static def makeUnique():Dist = makeUnique(Place.places());
    public static def makeUnique(group:PlaceGroup):Dist = makeBlock(Region.make(0, group.numPlaces() - 1), 0, group);

    public static def makeBlock(region:Region):Dist = makeBlock(region, 0);
    public static def makeBlock(region:Region, axis:Long):Dist = makeBlock(region, axis, Place.places());

    public static def makeBlock(region:Region, axis:Long, group:PlaceGroup):Dist =
        new Dist(region, group, (index:Long) => {
            val block = region.range(axis).part(group.numPlaces(), index);
            return slice(region, (i:Long) => i == axis ? block : region.range(i));
        });

    public static def makeBlockBlock(region:Region):Dist = makeBlockBlock(region, 0, 1);
    public static def makeBlockBlock(region:Region, axis0:Long, axis1:Long):Dist =
        makeBlockBlock(region, axis0, axis1, Place.places());

    /** As in X10, `group` is ignored. */
    public static def makeBlockBlock(region:Region, axis0:Long, axis1:Long, group:PlaceGroup):Dist =
        tile(region, axis0, axis1, Place.places());

    static def tile(region:Region, axis0:Long, axis1:Long, group:PlaceGroup):Dist =
        new Dist(region, group, (index:Long) => {
            val tile = BlockingUtils.partitionBlockBlock(region.range(axis0) * region.range(axis1),
                group.numPlaces(), index);
            return slice(region, (i:Long) =>
                i == axis0 ? tile.min0..tile.max0 : i == axis1 ? tile.min1..tile.max1 : region.range(i));
        });

    private static def slice(region:Region, range:(Long)=>LongRange):Region {
        val box = RectRegion.of(region.rank, range);
        return region.rect ? box : region.intersection(box);
    }

    public property rank():Long = region.rank;
    public def places():PlaceGroup = group;
    public def numPlaces():Long = parts.size;
    public def regions():Iterable[Region] = new Rail[Region](parts);
    public def iterator():Iterator[Point] = region.iterator();
    public def contains(point:Point):Boolean = region.contains(point);
    public def containsLocally(point:Point):Boolean = get(here).contains(point);
    public def get(place:Place):Region = group.contains(place) ? parts(group.indexOf(place)) : Region.makeEmpty(rank());
    public operator this(place:Place):Region = get(place);

    public operator this(point:Point):Place {
        for (i in parts.range()) {
            if (parts(i).contains(point)) return group(i);
        }
        throw new ArrayIndexOutOfBoundsException("point " + point + " not contained in distribution");
    }

    public operator this(i:Long):Place = this(Point.make(i));
    public operator this(i:Long, j:Long):Place = this(Point.make(i, j));
    public operator this(i:Long, j:Long, k:Long):Place = this(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long, l:Long):Place = this(Point.make(i, j, k, l));

    public def restriction(place:Place):Dist = makeConstant(get(place), place);
    public def restriction(filter:Region):Dist =
        new Dist(region.intersection(filter), group, (i:Long) => parts(i).intersection(filter));
    public operator this | (place:Place):Dist = restriction(place);
    public operator this | (filter:Region):Dist = restriction(filter);

    public def isSubdistribution(that:Dist):Boolean {
        for (place in group) {
            if (!that.get(place).contains(get(place))) return false;
        }
        return true;
    }

    public def equals(that:Any):Boolean =
        that instanceof Dist && region.equals((that as Dist).region) && isSubdistribution(that as Dist);

    public def toString():String {
        var text:String = "Dist(";
        for (i in parts.range()) text += (i == 0 ? "" : ",") + parts(i) + "->" + group(i).id;
        return text + ")";
    }
}

public type Dist(rank:Long) = Dist{self.rank == rank};
public type Dist(region:Region) = Dist{self.region == region};
public type Dist(dist:Dist) = Dist{self == dist};
