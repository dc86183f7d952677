package x10.array;

public final class Array_3[T](numElems_1:Long, numElems_2:Long, numElems_3:Long)
    extends Array[T] implements (Long, Long, Long)=>T {
    public def this(m:Long, n:Long, p:Long) { this(Array.allocate[T]([m, n, p]), m, n, p); }
    public def this(source:Array_3[T]) {
        this(new Rail[T](source.raw()), source.numElems_1, source.numElems_2, source.numElems_3);
    }

    public def this(m:Long, n:Long, p:Long, value:T) {
        this(m, n, p);
        fill(value);
    }

    public def this(m:Long, n:Long, p:Long, initializer:(Long, Long, Long)=>T) {
        this(m, n, p);
        for ([i, j, k] in indices()) this(i, j, k) = initializer(i, j, k);
    }

    private def this(raw:Rail[T], m:Long, n:Long, p:Long) {
        super(raw);
        property(m, n, p);
    }

    public static def makeView[T](raw:Rail[T], m:Long, n:Long, p:Long):Array_3[T] {
        if (raw.size != m * n * p) throw new IllegalOperationException("size mismatch");
        return new Array_3[T](raw, m, n, p);
    }

    public property rank():Long = 3;
    public def indices():DenseIterationSpace_3 =
        new DenseIterationSpace_3(0, 0, 0, numElems_1 - 1, numElems_2 - 1, numElems_3 - 1);
    public def offset(i:Long, j:Long, k:Long):Long = (i * numElems_2 + j) * numElems_3 + k;

    public operator this(i:Long, j:Long, k:Long):T = raw(checkedOffset(i, j, k));
    public operator this(i:Long, j:Long, k:Long)=(value:T):T = raw(checkedOffset(i, j, k)) = value;
    public operator this(point:Point):T = this(point(0), point(1), point(2));
    public operator this(point:Point)=(value:T):T = this(point(0), point(1), point(2)) = value;

    private def checkedOffset(i:Long, j:Long, k:Long):Long {
        if (i < 0 || i >= numElems_1
            || j < 0 || j >= numElems_2
            || k < 0 || k >= numElems_3) {
            throw new ArrayIndexOutOfBoundsException(Point.make(i, j, k) + " not contained in array");
        }
        return offset(i, j, k);
    }

    public def toString():String = toString(10);
    public def toString(limit:Long):String = listing(limit, numElems_3, (row:Long) => Array.separator(row, numElems_2));
}
