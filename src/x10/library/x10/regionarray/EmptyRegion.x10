package x10.regionarray;

@Uncopied
final class EmptyRegion extends Region {
    def this(rank:Long) {
        super(rank, true, false);
        if (rank < 0) throw new IllegalArgumentException("Rank is negative (" + rank + ")");
    }

    public def size():Long = 0;
    public def isEmpty():Boolean = true;
    public def contains(point:Point):Boolean = false;
    public def indexOf(point:Point):Long = -1;
    public def boundingBox():Region { throw new IllegalOperationException("an empty region has no bounds"); }
    public def iterator():Iterator[Point] = new Rail[Point]().iterator();
    public def toString():String = "empty(" + rank + ")";
}
