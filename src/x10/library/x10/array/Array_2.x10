package x10.array;

public final class Array_2[T](numElems_1:Long, numElems_2:Long) extends Array[T] implements (Long, Long)=>T {
    public def this(m:Long, n:Long) { this(Array.allocate[T]([m, n]), m, n); }
    public def this(source:Array_2[T]) { this(new Rail[T](source.raw()), source.numElems_1, source.numElems_2); }

    public def this(m:Long, n:Long, value:T) {
        this(m, n);
        fill(value);
    }

    public def this(m:Long, n:Long, initializer:(Long, Long)=>T) {
        this(m, n);
        for ([i, j] in indices()) this(i, j) = initializer(i, j);
    }

    private def this(raw:Rail[T], m:Long, n:Long) {
        super(raw);
        property(m, n);
    }

    public static def makeView[T](raw:Rail[T], m:Long, n:Long):Array_2[T] {
        if (raw.size != m * n) throw new IllegalOperationException("size mismatch");
        return new Array_2[T](raw, m, n);
    }

    public property rank():Long = 2;
    public def indices():DenseIterationSpace_2 =
        new DenseIterationSpace_2(0, 0, numElems_1 - 1, numElems_2 - 1);
    public def offset(i:Long, j:Long):Long = i * numElems_2 + j;

    public operator this(i:Long, j:Long):T = raw(checkedOffset(i, j));
    public operator this(i:Long, j:Long)=(value:T):T = raw(checkedOffset(i, j)) = value;
    public operator this(point:Point):T = this(point(0), point(1));
    public operator this(point:Point)=(value:T):T = this(point(0), point(1)) = value;

    private def checkedOffset(i:Long, j:Long):Long {
        if (i < 0 || i >= numElems_1 || j < 0 || j >= numElems_2) {
            throw new ArrayIndexOutOfBoundsException(Point.make(i, j) + " not contained in array");
        }
        return offset(i, j);
    }

    public def toString():String = toString(10);
    public def toString(limit:Long):String = listing(limit, numElems_2, (Long) => "; ");
}
