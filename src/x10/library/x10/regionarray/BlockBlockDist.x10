package x10.regionarray;

import x10.array.Tiling;
import x10.compiler.Machine;

@Uncopied
class BlockBlockDist extends GroupDist {
    val axis0:Long;
    val axis1:Long;

    def this(region:Region, axis0:Long, axis1:Long) {
        super(region, PlaceGroup.WORLD);
        this.axis0 = axis0;
        this.axis1 = axis1;
    }

    def tiling():Tiling {
        val range0 = RectRegion.range(region, axis0), range1 = RectRegion.range(region, axis1);
        val tiling = new Tiling(range0, range1, numPlaces());
        // In these cases, older releases gave a place points that they then denied were there.
        var isFaulty:Boolean = false;
        @Before("2.2.1") isFaulty = !tiling.isEven() || axis1 < axis0;
        @Since("2.2.1") @Before("2.2.3") isFaulty = range0.min != 0 || range1.min != 0;
        @Before("2.4.0") isFaulty = isFaulty || range0.min == range0.max;
        return isFaulty ? Machine.unsupportedValue[Tiling]("this block-block distribution in this release") : tiling;
    }

    public def get(place:Place):Region {
        val tiling = tiling(), index = group.indexOf(place);
        if (index >= tiling.parts) return Region.makeEmpty(region.rank);
        return slice(axis0, tiling.range0Of(index), axis1, tiling.range1Of(index));
    }

    public operator this(point:Point):Place {
        within(point);
        return group(tiling().partAt(point(axis0), point(axis1)));
    }

    public def getLocalGhostManager(ghostWidth:Long, periodic:Boolean):GhostManager =
        new TileGhosts(this, ghostWidth, periodic);

    public def equals(that:Any):Boolean =
        that instanceof BlockBlockDist && (that as BlockBlockDist).axis0 == axis0
            && (that as BlockBlockDist).axis1 == axis1 && region.equals((that as Dist).region);
}
