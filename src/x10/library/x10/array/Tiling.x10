package x10.array;

/**
 * Cuts a rectangle into a nearly square grid of cells, numbered down each column, with a power of two of rows if
 * possible. When there are more cells than parts, the first parts take two each.
 */
final class Tiling {
    private val range0:LongRange;
    private val range1:LongRange;
    /** How many parts get a cell. */
    val parts:Long;
    val rows:Long;
    val columns:Long;
    /** How many get two. As in X10, it is negative if the rectangle is too narrow for the columns that it needs. */
    val doubled:Long;

    def this(range0:LongRange, range1:LongRange, count:Long) {
        this.range0 = range0;
        this.range1 = range1;
        val mostRows = width(range0) > 1 ? width(range0) / 2 * 2 : 1;
        parts = Math.min(count, mostRows * width(range1));
        var side:Long = 1;
        while (side * side < parts) side *= 2;
        rows = Math.min(side, mostRows);
        columns = Math.min(width(range1), (parts + rows - 1) / rows);
        doubled = rows * columns - parts;
    }

    private static def width(range:LongRange):Long = range.max - range.min + 1;

    def isEven():Boolean = width(range0) % rows == 0 && width(range1) % columns == 0 && doubled >= 0;
    def firstCell(part:Long):Long = part + Math.min(part, doubled);
    def cellsOf(part:Long):Long = part < doubled ? 2 : 1;
    def partOfCell(cell:Long):Long = cell < 2 * doubled ? cell / 2 : cell - doubled;
    def range0Of(part:Long):LongRange = cells(range0, rows, firstCell(part) % rows, cellsOf(part));
    def range1Of(part:Long):LongRange = cells(range1, columns, firstCell(part) / rows, 1);

    def partAt(i:Long, j:Long):Long =
        partOfCell((j - range1.min) * columns / width(range1) * rows + (i - range0.min) * rows / width(range0));

    /** `count` cells from `first` on, of `range` cut into `total`. */
    private static def cells(range:LongRange, total:Long, first:Long, count:Long):LongRange =
        start(range, total, first)..(start(range, total, first + count) - 1);

    private static def start(range:LongRange, total:Long, cell:Long):Long =
        range.min + (cell * width(range) + (cell > 0 ? total - 1 : 0)) / total;
}
