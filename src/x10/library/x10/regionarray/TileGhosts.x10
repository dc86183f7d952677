package x10.regionarray;

import x10.compiler.Machine;

/** The neighbours are the places whose tiles touch this one's, if only at a corner. */
final class TileGhosts extends NeighbourGhosts {
    def this(dist:BlockBlockDist, ghostWidth:Long, periodic:Boolean) {
        super(dist, ghostWidth, periodic, around(dist, periodic));
    }

    private static def around(dist:BlockBlockDist, periodic:Boolean):Rail[Neighbour] {
        val tiling = dist.tiling(), part = dist.group.indexOf(here), cell = tiling.firstCell(part);
        val rows = tiling.rows, columns = tiling.columns, top = cell % rows, left = cell / rows;
        if (tiling.doubled < 0 || dist.region.min(dist.axis0) == dist.region.max(dist.axis0)) {
            Machine.unsupportedValue[Any]("ghost regions of a block-block distribution that is one point wide");
        }
        val found = new Rail[Neighbour](12);
        var count:Long = 0;
        for (column in (left - 1)..(left + 1)) for (row in (top - 1)..(top + tiling.cellsOf(part))) {
            val side0 = row < 0 ? -1 : row / rows, side1 = column < 0 ? -1 : column / columns;
            val isWrapped = side0 != 0 || side1 != 0;
            val other = tiling.partOfCell(row - side0 * rows + (column - side1 * columns) * rows);
            if (part >= tiling.parts || (isWrapped ? !periodic : other == part)) continue;
            val shift = NeighbourGhosts.wrap(dist.region, dist.axis0, side0)
                + NeighbourGhosts.wrap(dist.region, dist.axis1, side1);
            // A tile of two cells is met twice in a row.
            val last = count > 0 ? found(count - 1) : null;
            if (last != null && last.place == dist.group(other) && last.shift.equals(shift)) continue;
            found(count++) = new Neighbour(dist.group(other), shift);
        }
        return found.section(0, count);
    }

    def isDivided(axis:Long):Boolean = axis == (dist as BlockBlockDist).axis0 || axis == (dist as BlockBlockDist).axis1;
    def patchFor(index:Long, neighbour:Neighbour):Region =
        dist.get(here) && getGhostRegion(neighbour.place) - neighbour.shift;
}
