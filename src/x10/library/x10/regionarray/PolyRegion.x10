package x10.regionarray;

import x10.array.PolyMat;

/** An intersection of half-spaces. What X10 leaves unimplemented for these throws here too. */
@Uncopied
public final class PolyRegion extends Region {
    private val faces:Inequalities;

    private def this(rank:Long, all:Inequalities) {
        super(rank, all.areAxisParallel(), all.areAxisParallel() && startsAtZero(rank, all));
        faces = all.irredundant();
    }

    static def of(rank:Long, all:Inequalities):Region =
        all.areContradictory() ? Region.makeEmpty(rank) : new PolyRegion(rank, all) as Region;
    static def covering(box:Region):Region = of(box.rank, Inequalities.bounding(box));

    private static def startsAtZero(rank:Long, all:Inequalities):Boolean {
        for (axis in 0..(rank - 1)) {
            if (all.firstBound(axis, -1) == null || bound(all, axis, -1) != 0) return false;
        }
        return true;
    }

    private static def bound(all:Inequalities, axis:Long, side:Long):Long {
        val face = NestedLoops.requireBound(all, axis, side);
        return -face.constant / face.normal(axis);
    }

    private def extent(axis:Long):LongRange {
        var shadow:Inequalities = faces;
        for (other in 0..(rank - 1)) {
            if (other != axis) shadow = shadow.without(other);
        }
        return bound(shadow, axis, -1)..bound(shadow, axis, 1);
    }

    public def isEmpty():Boolean = false;
    public def isConvex():Boolean = true;
    public def contains(point:Point):Boolean = faces.holdAt(point);
    /** As in X10, this compares only the bounding boxes, and so does `equals`. */
    public def contains(that:Region):Boolean = boundingBox().contains(that);
    public def indexOf(point:Point):Long { throw new UnsupportedOperationException("indexOf in " + this); }
    public def iterator():Iterator[Point] = new NestedLoops(rank, faces).start();
    public def min():(Long)=>Long = boundingBox().min();
    public def max():(Long)=>Long = boundingBox().max();
    protected def computeBoundingBox():Region = RectRegion.of(rank, (axis:Long) => extent(axis));
    public def translate(by:Point):Region = of(rank, faces.translated(by));
    public def projection(axis:Long):Region = Region.make(extent(axis));
    /** As in X10, the axis stays, without bounds. */
    public def eliminate(axis:Long):Region = of(rank, faces.without(axis).proper());
    public def toString():String = "(" + faces + ")";

    public def size():Long {
        var points:Long = 0;
        for (point in this) points++;
        return points;
    }

    public def intersection(that:Region):Region {
        if (that instanceof RectRegion) return intersection(covering(that));
        return of(rank, faces.and(facesOf(that)));
    }

    public def product(that:Region):Region {
        val both = rank + that.rank;
        return of(both, faces.widened(0, both).and(facesOf(that).widened(rank, both)));
    }

    private def facesOf(that:Region):Inequalities {
        if (!(that instanceof PolyRegion)) throw new UnsupportedOperationException(this + " combined with " + that);
        return (that as PolyRegion).faces;
    }

    // This class was public before X10 2.1.2.
    @Before("2.1.2") public static def make(faces:PolyMat):Region = of(faces.rank, faces.inequalities());
    @Before("2.1.2") public property mat():PolyMat = PolyMat.of(rank as Int, faces, true);
    @Before("2.1.2") public def scanners():Iterator[Region.Scanner] = x10.array.PolyScanner.allOf(rank, faces);
    @Before("2.1.2") public static def makeUpperTriangular2(row:Long, column:Long, size:Long):Region =
        Region.makeUpperTriangular(row, column, size);
    @Before("2.1.2") public static def makeLowerTriangular2(row:Long, column:Long, size:Long):Region =
        Region.makeLowerTriangular(row, column, size);

    public static def makeBanded(top:Long, left:Long, bottom:Long, right:Long, upper:Long, lower:Long):Region =
        of(2, Inequalities.bounding(Region.make(top..bottom, left..right))
            .and(Point.make(-1, 1), top - left + 1 - upper).and(Point.make(1, -1), left - top + 1 - lower));
}
