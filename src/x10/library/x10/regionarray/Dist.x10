package x10.regionarray;

import x10.util.Set;

/** Gives each point of a region a place. */
public abstract class Dist(region:Region) implements (Point)=>Place, Iterable[Point] {
    protected def this(region:Region) { property(region); }

    public static def make(region:Region):Dist = makeConstant(region, here);
    public static def makeConstant(region:Region):Dist = makeConstant(region, here);
    public static def makeConstant(region:Region, place:Place):Dist = new ConstantDist(region, place);

    public static def makeUnique():Dist = makeUnique(PlaceGroup.WORLD);
    public static def makeUnique(group:PlaceGroup):Dist = new UniqueDist(group);
    @Before("2.1.2") public static def makeUnique(places:Sequence[Place]):Dist =
        makeUnique(new SparsePlaceGroup(places));

    public static def makeBlock(region:Region):Dist = makeBlock(region, 0);
    public static def makeBlock(region:Region, axis:Long):Dist = makeBlock(region, axis, PlaceGroup.WORLD);
    public static def makeBlock(region:Region, axis:Long, group:PlaceGroup):Dist = new BlockDist(region, axis, group);

    public static def makeBlockBlock(region:Region):Dist = makeBlockBlock(region, 0, 1);
    public static def makeBlockBlock(region:Region, axis0:Long, axis1:Long):Dist =
        new BlockBlockDist(region, axis0, axis1);
    /** As in X10, `group` is ignored. */
    public static def makeBlockBlock(region:Region, axis0:Long, axis1:Long, group:PlaceGroup):Dist =
        makeBlockBlock(region, axis0, axis1);

    // X10 declared these until 2.5 but never wrote them: they throw there too.
    public static def makeCyclic(region:Region):Dist = unwritten("cyclic distributions");
    public static def makeCyclic(region:Region, axis:Long):Dist = makeCyclic(region);
    public static def makeCyclic(region:Region, axis:Long, group:PlaceGroup):Dist = makeCyclic(region);
    public static def makeBlockCyclic(region:Region, axis:Long, blockSize:Long):Dist = makeCyclic(region);
    public static def makeBlockCyclic(region:Region, axis:Long, blockSize:Long, group:PlaceGroup):Dist =
        makeCyclic(region);
    @Before("2.1.2") public static def makeUnique(places:Set[Place]):Dist = unwritten("distributions over a set");
    @Before("2.1.2") public static def makeBlock(region:Region, axis:Long, places:Set[Place]):Dist = makeUnique(places);
    private static def unwritten(what:String):Dist { throw new UnsupportedOperationException("X10 has no " + what); }

    public property rank():Long = region.rank;
    @Before("2.1.2") public property rect():Boolean = region.rect;
    @Before("2.1.2") public property zeroBased():Boolean = region.zeroBased;
    @Before("2.1.2") public property rail():Boolean = region.rail;
    @Before("2.1.2") public property unique():Boolean = this instanceof UniqueDist && places().equals(PlaceGroup.WORLD);
    @Before("2.1.2") public property constant():Boolean = numPlaces() == 1;
    @Before("2.1.2") public property onePlace():Place = places()(0);

    public abstract def places():PlaceGroup;
    public abstract def numPlaces():Long;
    @Since("2.4.0") public abstract def regions():Iterable[Region];
    @Before("2.4.0") public abstract def regions():Sequence[Region];
    public abstract def get(place:Place):Region;
    public abstract operator this(point:Point):Place;
    public abstract def restriction(filter:Region):Dist;
    public abstract def restriction(place:Place):Dist;

    /** Where a distributed array keeps `point` at this place. */
    @Before("2.5.2") public abstract def offset(point:Point):Long;
    @Before("2.5.2") public abstract def maxOffset():Long;
    @Before("2.5.2") public def offset(i:Long):Long = offset(Point.make(i));
    @Before("2.5.2") public def offset(i:Long, j:Long):Long = offset(Point.make(i, j));
    @Before("2.5.2") public def offset(i:Long, j:Long, k:Long):Long = offset(Point.make(i, j, k));
    @Before("2.5.2") public def offset(i:Long, j:Long, k:Long, l:Long):Long = offset(Point.make(i, j, k, l));

    public def iterator():Iterator[Point] = region.iterator();
    public def contains(point:Point):Boolean = region.contains(point);
    public def containsLocally(point:Point):Boolean = contains(point) && get(here).contains(point);
    public operator this(place:Place):Region = get(place);
    public operator this(i:Long):Place = this(Point.make(i));
    public operator this(i:Long, j:Long):Place = this(Point.make(i, j));
    public operator this(i:Long, j:Long, k:Long):Place = this(Point.make(i, j, k));
    public operator this(i:Long, j:Long, k:Long, l:Long):Place = this(Point.make(i, j, k, l));
    public operator this | (place:Place):Dist = restriction(place);
    public operator this | (filter:Region):Dist = restriction(filter);

    public def getLocalGhostManager(ghostWidth:Long, periodic:Boolean):GhostManager {
        throw new UnsupportedOperationException("only block and block-block distributions have ghost regions");
    }

    public def isSubdistribution(that:Dist):Boolean {
        for (place in PlaceGroup.WORLD) {
            if (!that.get(place).contains(get(place))) return false;
        }
        return true;
    }

    public def equals(that:Any):Boolean {
        if (this == that) return true;
        if (!(that instanceof Dist) || !region.equals((that as Dist).region)) return false;
        for (place in places()) {
            if (!get(place).equals((that as Dist).get(place))) return false;
        }
        return true;
    }

    public def toString():String {
        var text:String = "";
        for (place in places()) text += (text.length() == 0n ? "" : ",") + get(place) + "->" + place.id;
        return "Dist(" + text + ")";
    }

    protected static def raiseBoundsError(point:Point):void {
        throw new ArrayIndexOutOfBoundsException("point " + point + " not contained in distribution");
    }

    protected static def raisePlaceError(point:Point):void {
        throw new BadPlaceException("point " + point + " not defined at " + here);
    }

    protected static def raiseBoundsError(i:Long):void { raiseBoundsError(Point.make(i)); }
    protected static def raiseBoundsError(i:Long, j:Long):void { raiseBoundsError(Point.make(i, j)); }
    protected static def raiseBoundsError(i:Long, j:Long, k:Long):void { raiseBoundsError(Point.make(i, j, k)); }
    protected static def raiseBoundsError(i:Long, j:Long, k:Long, l:Long):void {
        raiseBoundsError(Point.make(i, j, k, l));
    }
    protected static def raisePlaceError(i:Long):void { raisePlaceError(Point.make(i)); }
    protected static def raisePlaceError(i:Long, j:Long):void { raisePlaceError(Point.make(i, j)); }
    protected static def raisePlaceError(i:Long, j:Long, k:Long):void { raisePlaceError(Point.make(i, j, k)); }
    protected static def raisePlaceError(i:Long, j:Long, k:Long, l:Long):void {
        raisePlaceError(Point.make(i, j, k, l));
    }
}

public type Dist(rank:Long) = Dist{self.rank == rank};
public type Dist(region:Region) = Dist{self.region == region};
public type Dist(dist:Dist) = Dist{self == dist};
