package x10.array;

import x10.regionarray.Dist;
import x10.regionarray.GroupDist;
import x10.regionarray.Region;
import x10.util.Set;

/** A distribution given by a list of places and their regions. A place with no points is left out. */
@Before("2.1.2")
public class BaseDist extends GroupDist {
    /** By the id of the place. */
    private val parts:Rail[Region];

    public def this(region:Region, places:Sequence[Place], regions:Sequence[Region]) {
        super(region, occupied(places, regions));
        parts = new Rail[Region](PlaceGroup.WORLD.numPlaces(), Region.makeEmpty(region.rank));
        for (i in 0..(regions.size() - 1)) {
            if (!regions(i).isEmpty()) parts(places(i).id) = regions(i);
        }
    }

    public def this(region:Region, places:Rail[Place], regions:Rail[Region]) {
        this(region, new RailSequence[Place](places), new RailSequence[Region](regions));
    }

    private static def occupied(places:Sequence[Place], regions:Sequence[Region]):PlaceGroup {
        val found = new Rail[Place](regions.size());
        var count:Long = 0;
        for (i in found.range()) {
            if (!regions(i).isEmpty()) found(count++) = places(i);
        }
        return new SparsePlaceGroup(found.section(0, count));
    }

    public static def makeUnique1(places:Sequence[Place]):Dist = Dist.makeUnique(places);
    public static def makeUnique1(places:Set[Place]):Dist = Dist.makeUnique(places);
    public static def makeConstant1(region:Region):Dist = Dist.makeConstant(region);
    public static def makeConstant1(region:Region, place:Place):Dist = Dist.makeConstant(region, place);
    public static def makeBlock1(region:Region, axis:Long, places:Set[Place]):Dist =
        Dist.makeBlock(region, axis, places);
    public static def makeCyclic1(region:Region, axis:Long, places:Set[Place]):Dist = Dist.makeCyclic(region);
    public static def makeBlockCyclic1(region:Region, axis:Long, blockSize:Long, places:Set[Place]):Dist =
        Dist.makeCyclic(region);

    public def get(place:Place):Region = parts(place.id);
    def isPacked():Boolean = false;

    public operator this(point:Point):Place {
        var id:Long = 0;
        while (id < parts.size && !parts(id).contains(point)) id++;
        if (id == parts.size) Dist.raiseBoundsError(point);
        return Place(id);
    }
}
