package x10.array;

/** Gives each place of a group a box of indices. */
public abstract class Dist(pg:PlaceGroup, is:IterationSpace) {
    def this(pg:PlaceGroup, is:IterationSpace) { property(pg, is); }

    public property rank():Long = is.rank;

    /** The indices of the place with this position in the group. */
    abstract def part(index:Long):IterationSpace;
    /** The position of the place that has `point`, which is one of the indices. */
    abstract def partAt(point:Point):Long;

    def local():IterationSpace = part(pg.indexOf(here));
    def block(index:Long):LongRange = (is.min(0)..is.max(0)).part(pg.numPlaces(), index);
    def blockAt(point:Point):Long = BlockingUtils.mapIndexToBlockPartition(is, pg.numPlaces(), point.x);
    def tile(index:Long):DenseIterationSpace_2 = BlockingUtils.partitionBlockBlock(is, pg.numPlaces(), index);
    def tileAt(point:Point):Long = BlockingUtils.mapIndexToBlockBlockPartition(is, pg.numPlaces(), point.x, point.y);
    def whole(axis:Long):LongRange = is.min(axis)..is.max(axis);
}

public type Dist(rank:Long) = Dist{self.rank == rank};
