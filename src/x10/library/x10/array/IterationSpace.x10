package x10.array;

import x10.regionarray.RectRegion;
import x10.regionarray.Region;

public abstract class IterationSpace(rank:Long, rect:Boolean) implements Iterable[Point] {
    protected def this(rank:Long, rect:Boolean) { property(rank, rect); }

    public static operator (range:LongRange):IterationSpace = new DenseIterationSpace_1(range.min, range.max);
    public static operator (range:IntRange):IterationSpace = new DenseIterationSpace_1(range.min, range.max);

    public abstract def min(axis:Long):Long;
    public abstract def max(axis:Long):Long;

    public def isEmpty():Boolean = box().isEmpty();
    public def iterator():Iterator[Point] = box().iterator();

    /** As in X10, an axis that runs backwards counts as a negative factor. */
    public def size():Long {
        var points:Long = 1;
        for (axis in 0..(rank - 1)) points *= max(axis) - min(axis) + 1;
        return points;
    }

    public def toString():String {
        val points = iterator();
        var text:String = "{";
        for (var shown:Long = 0; shown < 10 && points.hasNext(); shown++) {
            text += points.next() + (points.hasNext() ? ", " : "");
        }
        return text + (points.hasNext() ? "...}" : "}");
    }

    // Before X10 2.4, a product of ranges was a region.
    public def contains(point:Point):Boolean = box().contains(point);
    public operator this -> (place:Place):x10.regionarray.Dist = box() -> place;
    public operator this && (that:Region):Region = box().intersection(that);
    public operator this + (by:Point):Region = box().translate(by);

    private def box():Region = RectRegion.of(this);
    def noAxis(axis:Long):Long { throw new IllegalOperationException(axis + " is not a valid rank"); }
}

public type IterationSpace(rank:Long) = IterationSpace{self.rank == rank};
