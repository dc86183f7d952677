package x10.regionarray;

import x10.util.NoSuchElementException;

/** Visits the points that satisfy some inequalities, as nested loops would. */
final class NestedLoops implements Iterator[Point] {
    /** For each axis, what is left once the later ones are eliminated. */
    private val shadows:Rail[Inequalities];
    val position:Rail[Long];
    private val last:Rail[Long];
    private var isDone:Boolean = false;

    def this(rank:Long, faces:Inequalities) {
        shadows = new Rail[Inequalities](rank);
        position = new Rail[Long](rank);
        last = new Rail[Long](rank);
        for (var axis:Long = rank - 1; axis >= 0; axis--) {
            shadows(axis) = axis == rank - 1 ? faces : shadows(axis + 1).without(axis + 1);
            requireBound(shadows(axis), axis, -1);
            requireBound(shadows(axis), axis, 1);
        }
    }

    static def requireBound(faces:Inequalities, axis:Long, side:Long):Inequalities {
        val face = faces.firstBound(axis, side);
        if (face != null) return face;
        throw new UnboundedRegionException("axis " + axis + " has no " + (side < 0 ? "minimum" : "maximum"));
    }

    /** The least coordinate for a `side` of -1 and the greatest for 1, given the position on the earlier axes. */
    def limit(axis:Long, side:Long):Long {
        var reach:Long = Long.MAX_VALUE;
        var face:Inequalities = shadows(axis).firstBound(axis, side);
        for (; face != null; face = face.rest.firstBound(axis, side)) {
            val room = -face.valueAt(position, axis), weight = side * face.normal(axis);
            reach = Math.min(reach, (room < 0 ? room - weight + 1 : room) / weight);
        }
        return side * reach;
    }

    /** As in X10, an inner axis on which no integer fits still gives one point, which lies outside. */
    private def rewindFrom(first:Long):void {
        for (axis in first..(position.size - 1)) {
            position(axis) = limit(axis, -1);
            last(axis) = limit(axis, 1);
        }
    }

    def start():NestedLoops {
        rewindFrom(0);
        if (position(position.size - 1) > last(position.size - 1)) advance();
        return this;
    }

    private def advance():void {
        var axis:Long = position.size - 1;
        while (axis >= 0 && position(axis) >= last(axis)) axis--;
        isDone = axis < 0;
        if (isDone) return;
        position(axis)++;
        rewindFrom(axis + 1);
    }

    public def hasNext():Boolean = !isDone;

    public def next():Point {
        if (isDone) throw new NoSuchElementException();
        val point = Point.make(position.size, position);
        advance();
        return point;
    }
}
