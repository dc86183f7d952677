package x10.regionarray;

/** The neighbours are the places before and after this one. Where there is none, this place stands in. */
final class BlockGhosts extends NeighbourGhosts {
    private val axis:Long;

    def this(dist:BlockDist, ghostWidth:Long, periodic:Boolean) {
        super(dist, ghostWidth, periodic, [beside(dist, -1, periodic), beside(dist, 1, periodic)]);
        axis = dist.axis;
    }

    private static def beside(dist:BlockDist, side:Long, periodic:Boolean):Neighbour {
        val count = dist.numPlaces(), index = dist.group.indexOf(here) + side;
        val isBeyond = index < 0 || index >= count;
        return new Neighbour(isBeyond && !periodic ? here : dist.group((index + count) % count),
            NeighbourGhosts.wrap(dist.region, dist.axis, isBeyond && periodic ? side : 0));
    }

    def isDivided(other:Long):Boolean = other == axis;

    /** As in X10, it has the full width even if this place's block is narrower. */
    def patchFor(index:Long, neighbour:Neighbour):Region {
        val own = dist.get(here), low = index == 0 ? own.min(axis) : own.max(axis) - ghostWidth + 1;
        return RectRegion.of(own.rank, (i:Long) => i == axis ? low..(low + ghostWidth - 1) : RectRegion.range(own, i));
    }
}
