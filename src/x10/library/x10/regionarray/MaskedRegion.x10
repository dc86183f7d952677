package x10.regionarray;

import x10.compiler.Machine;
import x10.util.GrowableRail;
import x10.util.RailUtils;

/** A region that need not be rectangular, as the sorted list of its points. */
@Uncopied
final class MaskedRegion extends Region {
    private val points:Rail[Point];
    private val box:Region;

    private def this(points:Rail[Point]) {
        super(points(0).rank, false, false);
        this.points = points;
        box = RectRegion.of(points(0).rank, (axis:Long) => span(points, axis));
    }

    static def of(box:Region, holds:(Point)=>Boolean):Region {
        val points = new GrowableRail[Point]();
        for (point in box) {
            if (holds(point)) points.add(point);
        }
        return points.isEmpty() ? Region.makeEmpty(box.rank) : new MaskedRegion(points.toRail()) as Region;
    }

    private static def span(points:Rail[Point], axis:Long):LongRange {
        var range:LongRange = Long.MAX_VALUE..Long.MIN_VALUE;
        for (point in points) range = Math.min(range.min, point(axis))..Math.max(range.max, point(axis));
        return range;
    }

    public def size():Long = points.size;
    public def isEmpty():Boolean = false;
    public def boundingBox():Region = box;
    public def iterator():Iterator[Point] = points.iterator();
    public def contains(point:Point):Boolean = indexOf(point) >= 0;
    public def indexOf(point:Point):Long =
        point.rank == rank ? Math.max(RailUtils.binarySearch[Point](points, point), -1) : -1;
    public def toString():String = Machine.unsupportedValue[String]("toString of a region that is not rectangular");
}
