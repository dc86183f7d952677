package x10.array;

public class Dist_BlockBlock_3 extends Dist {
    def this(pg:PlaceGroup, is:DenseIterationSpace_3) { super(pg, is); }

    def part(index:Long):DenseIterationSpace_3 = tile(index) * whole(2);
    def partAt(point:Point):Long = tileAt(point);
}
