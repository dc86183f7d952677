package x10.array;

import x10.regionarray.Region;

public abstract class IterationSpace(rank:Long, rect:Boolean) implements Iterable[Point] {
    protected def this(rank:Long, rect:Boolean) { property(rank, rect); }

    public static operator (range:LongRange):IterationSpace = new DenseIterationSpace_1(range.min, range.max);
    public static operator (range:IntRange):IterationSpace = new DenseIterationSpace_1(range.min, range.max);

    /** For a rectangular region of rank 1 to 3. */
    static def of(box:Region):IterationSpace {
        val range = (axis:Long) => box.isEmpty() ? 0..-1 : box.range(axis);
        if (box.rank == 1) return new DenseIterationSpace_1(range(0).min, range(0).max);
        if (box.rank == 2) return range(0) * range(1);
        return range(0) * range(1) * range(2);
    }

    public abstract def min(axis:Long):Long;
    public abstract def max(axis:Long):Long;

    public def isEmpty():Boolean = region().isEmpty();
    public def size():Long = region().size();
    public def iterator():Iterator[Point] = region().iterator();

    // Before X10 2.4, a product of ranges was a region.
    public def contains(point:Point):Boolean = region().contains(point);
    public operator this -> (place:Place):x10.regionarray.Dist = region() -> place;
    public operator this && (that:Region):Region = region().intersection(that);
    public operator this + (by:Point):Region = region().translate(by);

    def region():Region = x10.regionarray.RectRegion.of(rank, (axis:Long) => min(axis)..max(axis));
    def noAxis(axis:Long):Long { throw new IllegalOperationException(axis + " is not a valid rank"); }
}

public type IterationSpace(rank:Long) = IterationSpace{self.rank == rank};
