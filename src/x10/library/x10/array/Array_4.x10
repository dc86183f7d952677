package x10.array;

public final class Array_4[T](numElems_1:Long, numElems_2:Long, numElems_3:Long, numElems_4:Long)
    extends Array[T] implements (Long, Long, Long, Long)=>T {
    public def this(m:Long, n:Long, p:Long, q:Long) { this(Array.allocate[T]([m, n, p, q]), m, n, p, q); }
    public def this(source:Array_4[T]) {
        this(new Rail[T](source.raw()), source.numElems_1, source.numElems_2, source.numElems_3, source.numElems_4);
    }

    public def this(m:Long, n:Long, p:Long, q:Long, value:T) {
        this(m, n, p, q);
        fill(value);
    }

    public def this(m:Long, n:Long, p:Long, q:Long, initializer:(Long, Long, Long, Long)=>T) {
        this(m, n, p, q);
        for ([i, j, k, l] in indices()) this(i, j, k, l) = initializer(i, j, k, l);
    }

    private def this(raw:Rail[T], m:Long, n:Long, p:Long, q:Long) {
        super(raw);
        property(m, n, p, q);
    }

    public static def makeView[T](raw:Rail[T], m:Long, n:Long, p:Long, q:Long):Array_4[T] {
        if (raw.size != m * n * p * q) throw new IllegalOperationException("size mismatch");
        return new Array_4[T](raw, m, n, p, q);
    }

    public property rank():Long = 4;
    public def indices():DenseIterationSpace_4 =
        new DenseIterationSpace_4(0, 0, 0, 0, numElems_1 - 1, numElems_2 - 1, numElems_3 - 1, numElems_4 - 1);
    public def offset(i:Long, j:Long, k:Long, l:Long):Long = ((i * numElems_2 + j) * numElems_3 + k) * numElems_4 + l;

    public operator this(i:Long, j:Long, k:Long, l:Long):T = raw(checkedOffset(i, j, k, l));
    public operator this(i:Long, j:Long, k:Long, l:Long)=(value:T):T = raw(checkedOffset(i, j, k, l)) = value;
    public operator this(point:Point):T = this(point(0), point(1), point(2), point(3));
    public operator this(point:Point)=(value:T):T = this(point(0), point(1), point(2), point(3)) = value;

    private def checkedOffset(i:Long, j:Long, k:Long, l:Long):Long {
        if (i < 0 || i >= numElems_1
            || j < 0 || j >= numElems_2
            || k < 0 || k >= numElems_3
            || l < 0 || l >= numElems_4) {
            throw new ArrayIndexOutOfBoundsException(Point.make(i, j, k, l) + " not contained in array");
        }
        return offset(i, j, k, l);
    }

    public def toString():String = toString(10);
    public def toString(limit:Long):String = listing(limit, numElems_4, (row:Long) => {
        val endsPlane = (row + 1) % numElems_3 == 0;
        return Array.separator(row, numElems_3) + (endsPlane ? Array.separator(row / numElems_3, numElems_2) : "");
    });
}
