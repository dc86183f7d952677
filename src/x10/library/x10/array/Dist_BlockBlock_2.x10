package x10.array;

public class Dist_BlockBlock_2 extends Dist {
    def this(pg:PlaceGroup, is:DenseIterationSpace_2) { super(pg, is); }

    def part(index:Long):DenseIterationSpace_2 = tile(index);
    def partAt(point:Point):Long = tileAt(point);
}
