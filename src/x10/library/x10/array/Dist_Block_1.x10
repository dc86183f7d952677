package x10.array;

public class Dist_Block_1 extends Dist {
    def this(pg:PlaceGroup, is:DenseIterationSpace_1) { super(pg, is); }

    def part(index:Long):DenseIterationSpace_1 = block(index);
    def partAt(point:Point):Long = blockAt(point);
}
