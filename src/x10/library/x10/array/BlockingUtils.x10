package x10.array;

public class BlockingUtils {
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
        val size = (max - min + 1) / count, larger = (max - min + 1) % count;
        return i - min < larger * (size + 1) ? (i - min) / (size + 1) : (i - min - larger) / size;
    }

    public static def partitionBlockBlock(space:IterationSpace, count:Long):Rail[DenseIterationSpace_2] =
        new Rail[DenseIterationSpace_2](count, (index:Long) => partitionBlockBlock(space, count, index));
    public static def partitionBlockBlock(space:IterationSpace, count:Long, index:Long):DenseIterationSpace_2 =
        partitionBlockBlock(space.min(0), space.min(1), space.max(0), space.max(1), count, index);

    public static def partitionBlockBlock(min0:Long, min1:Long, max0:Long, max1:Long, count:Long, index:Long)
        :DenseIterationSpace_2 {
        if (min0 > max0 || min1 > max1) return DenseIterationSpace_2.EMPTY;
        if (min0 == max0) return (min0..max0) * (min1..max1).part(count, index);
        if (min1 == max1) return (min0..max0).part(count, index) * (min1..max1);
        val tiling = new Tiling(min0..max0, min1..max1, count);
        return index < tiling.parts ? tiling.range0Of(index) * tiling.range1Of(index) : DenseIterationSpace_2.EMPTY;
    }

    public static def mapIndexToBlockBlockPartition(space:IterationSpace, count:Long, i:Long, j:Long):Long =
        mapIndexToBlockBlockPartition(space.min(0), space.min(1), space.max(0), space.max(1), count, i, j);

    public static def mapIndexToBlockBlockPartition(min0:Long, min1:Long, max0:Long, max1:Long, count:Long, i:Long,
        j:Long):Long {
        if (i < min0 || i > max0 || j < min1 || j > max1) return -1;
        if (min0 == max0) return mapIndexToBlockPartition(min1, max1, count, j);
        if (min1 == max1) return mapIndexToBlockPartition(min0, max0, count, i);
        return new Tiling(min0..max0, min1..max1, count).partAt(i, j);
    }
}
