package x10.regionarray;

import x10.array.BlockingUtils;

@Uncopied
final class BlockDist extends GroupDist {
    val axis:Long;

    def this(region:Region, axis:Long, group:PlaceGroup) {
        super(region, group);
        this.axis = axis;
    }

    /** As in X10, a place outside the group gets the block before the first. */
    public def get(place:Place):Region {
        val block = RectRegion.range(region, axis).part(numPlaces(), group.indexOf(place));
        return slice(axis, block, axis, block);
    }

    public operator this(point:Point):Place {
        val i = within(point)(axis);
        return group(BlockingUtils.mapIndexToBlockPartition(region.min(axis), region.max(axis), numPlaces(), i));
    }

    public def getLocalGhostManager(ghostWidth:Long, periodic:Boolean):GhostManager =
        new BlockGhosts(this, ghostWidth, periodic);

    /** As in X10, the groups of two block distributions are not compared. */
    public def equals(that:Any):Boolean = that instanceof BlockDist
        ? (that as BlockDist).axis == axis && region.equals((that as Dist).region) : super.equals(that);
}
