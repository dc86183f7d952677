package x10.array;

public final class BlockingUtils {
    public static def partitionBlock(min:Long, max:Long, count:Long, index:Long):DenseIterationSpace_1 =
        min > max ? DenseIterationSpace_1.EMPTY : (min..max).part(count, index) as DenseIterationSpace_1;
    public static def partitionBlock(space:IterationSpace, count:Long, index:Long):DenseIterationSpace_1 =
        partitionBlock(space.min(0), space.max(0), count, index);
    public static def partitionBlock(space:IterationSpace, count:Long):Rail[DenseIterationSpace_1] =
        new Rail[DenseIterationSpace_1](count, (index:Long) => partitionBlock(space, count, index));

    public static def mapIndexToBlockPartition(space:IterationSpace, count:Long, i:Long):Long =
        mapIndexToBlockPartition(space.min(0), space.max(0), count, i);

    public static def mapIndexToBlockPartition(min:Long, max:Long, count:Long, i:Long):Long {
        if (i < min || i > max) return -1;
        var index:Long = 0;
        while ((min..max).part(count, index).max < i) index++;
        return index;
    }

    public static def partitionBlockBlock(space:IterationSpace, count:Long):Rail[DenseIterationSpace_2] =
        new Rail[DenseIterationSpace_2](count, (index:Long) => partitionBlockBlock(space, count, index));
    public static def partitionBlockBlock(space:IterationSpace, count:Long, index:Long):DenseIterationSpace_2 =
        partitionBlockBlock(space.min(0), space.min(1), space.max(0), space.max(1), count, index);

    /**
     * A nearly square grid of cells, numbered down each column, with a power of two of rows if
     * possible. When there are more cells than parts, the first parts take two each.
     */
    public static def partitionBlockBlock(min0:Long, min1:Long, max0:Long, max1:Long, count:Long, index:Long)
        :DenseIterationSpace_2 {
        if (min0 > max0 || min1 > max1) return DenseIterationSpace_2.EMPTY;
        if (min0 == max0) return (min0..max0) * (min1..max1).part(count, index);
        if (min1 == max1) return (min0..max0).part(count, index) * (min1..max1);
        val mostRows = (max0 - min0 + 1) / 2 * 2;
        val parts = Math.min(count, mostRows * (max1 - min1 + 1));
        if (index >= parts) return DenseIterationSpace_2.EMPTY;
        var side:Long = 1;
        while (side * side < parts) side *= 2;
        val rows = Math.min(side, mostRows);
        val columns = Math.min(max1 - min1 + 1, (parts + rows - 1) / rows);
        val doubled = rows * columns - parts;
        val cell = index + Math.min(index, doubled);
        return cells(min0..max0, rows, cell % rows, index < doubled ? 2 : 1)
            * cells(min1..max1, columns, cell / rows, 1);
    }

    /** `count` cells from `first` on, of `range` cut into `total`. */
    private static def cells(range:LongRange, total:Long, first:Long, count:Long):LongRange {
        val start = (cell:Long) => range.min + (cell * (range.max - range.min + 1) + total - 1) / total;
        return start(first)..(start(first + count) - 1);
    }
}
