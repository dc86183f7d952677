package x10.regionarray;

import x10.util.NoSuchElementException;

/** It never changes, so places share it. */
@Uncopied
final class RectRegion extends Region {
    private val ranges:Rail[LongRange];

    private def this(ranges:Rail[LongRange]) {
        super(ranges.size, true, startsAtZero(ranges));
        this.ranges = ranges;
    }

    static def of(rank:Long, range:(Long)=>LongRange):Region = new RectRegion(new Rail[LongRange](rank, range));
    static def of(ranges:Rail[LongRange]):Region = new RectRegion(new Rail[LongRange](ranges));

    private static def startsAtZero(ranges:Rail[LongRange]):Boolean {
        for (range in ranges) {
            if (range.min != 0) return false;
        }
        return true;
    }

    public def min(axis:Long):Long = ranges(axis).min;
    public def max(axis:Long):Long = ranges(axis).max;
    public def boundingBox():Region = this;
    public def iterator():Iterator[Point] = new Odometer(this);
    public def toString():String = ranges.toString(rank);

    public def isEmpty():Boolean {
        for (range in ranges) {
            if (range.min > range.max) return true;
        }
        return false;
    }

    public def size():Long {
        if (isEmpty()) return 0;
        var points:Long = 1;
        for (range in ranges) points *= range.max - range.min + 1;
        if (points <= 0) throw new UnboundedRegionException("size exceeds capacity of long");
        return points;
    }

    public def contains(point:Point):Boolean {
        if (point.rank != rank) return false;
        for (axis in 0..(rank - 1)) {
            if (!holds(ranges(axis), point(axis))) return false;
        }
        return true;
    }

    public def indexOf(point:Point):Long {
        var index:Long = point.rank == rank ? 0 : -1;
        for (axis in 0..(rank - 1)) {
            if (index >= 0) index = extend(index, ranges(axis), point(axis));
        }
        return index;
    }

    public def indexOf(i:Long, j:Long):Long =
        rank == 2 && holds(ranges(0), i) ? extend(i - ranges(0).min, ranges(1), j) : -1;

    private static def holds(range:LongRange, i:Long):Boolean = range.min <= i && i <= range.max;

    /** A position among the earlier axes, carried on to one more axis; or -1. */
    private static def extend(index:Long, range:LongRange, i:Long):Long =
        holds(range, i) ? index * (range.max - range.min + 1) + i - range.min : -1;

    private static final class Odometer implements Iterator[Point] {
        private val box:RectRegion;
        /** Null at the end. */
        private var upcoming:Rail[Long];

        def this(box:RectRegion) {
            this.box = box;
            upcoming = box.isEmpty() ? null : new Rail[Long](box.rank, (axis:Long) => box.min(axis));
        }

        public def hasNext():Boolean = upcoming != null;

        public def next():Point {
            if (upcoming == null) throw new NoSuchElementException();
            val point = Point.make(upcoming);
            var axis:Long = box.rank - 1;
            for (; axis >= 0 && upcoming(axis) == box.max(axis); axis--) upcoming(axis) = box.min(axis);
            if (axis < 0) upcoming = null;
            else upcoming(axis)++;
            return point;
        }
    }
}
