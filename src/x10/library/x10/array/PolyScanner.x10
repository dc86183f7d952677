package x10.array;

import x10.regionarray.Inequalities;
import x10.regionarray.NestedLoops;
import x10.regionarray.Region;

@Before("2.1.2")
public final class PolyScanner(rank:Int) implements Region.Scanner {
    public val C:PolyMat;
    private val loops:NestedLoops;

    private def this(faces:PolyMat) {
        property(faces.rank);
        C = faces;
        loops = new NestedLoops(faces.rank, faces.inequalities());
    }

    public static def make(faces:PolyMat):PolyScanner = new PolyScanner(faces);

    /** A convex region needs only one. */
    static def allOf(rank:Long, faces:Inequalities):Iterator[Region.Scanner] =
        [make(PolyMat.of(rank as Int, faces, true)) as Region.Scanner].iterator();

    public def set(axis:Int, position:Int):void { loops.position(axis) = position; }
    public def min(axis:Int):Int = loops.limit(axis, -1) as Int;
    public def max(axis:Int):Int = loops.limit(axis, 1) as Int;
    public def iterator():Iterator[Point] = new NestedLoops(rank, C.inequalities()).start();
}
