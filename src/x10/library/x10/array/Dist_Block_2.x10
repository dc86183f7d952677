package x10.array;

public class Dist_Block_2 extends Dist {
    def this(pg:PlaceGroup, is:DenseIterationSpace_2) { super(pg, is); }

    def part(index:Long):DenseIterationSpace_2 = block(index) * whole(1);
    def partAt(point:Point):Long = blockAt(point);
}
