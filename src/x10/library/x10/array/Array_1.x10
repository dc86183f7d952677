package x10.array;

public final class Array_1[T] extends Array[T] implements (Long)=>T {
    public def this(size:Long) { super(new Rail[T](size)); }
    public def this(size:Long, value:T) { super(new Rail[T](size, value)); }
    public def this(size:Long, initializer:(Long)=>T) { super(new Rail[T](size, initializer)); }
    public def this(source:Array_1[T]) { super(new Rail[T](source.raw())); }
    private def this(raw:Rail[T]) { super(raw); }

    public static def makeView[T](raw:Rail[T]):Array_1[T] = new Array_1[T](raw);

    public property rank():Long = 1;
    public def indices():DenseIterationSpace_1 = new DenseIterationSpace_1(0, size - 1);
    public def toString():String = raw.toString();

    public operator this(i:Long):T = raw(i);
    public operator this(i:Long)=(value:T):T = raw(i) = value;
    public operator this(point:Point):T = raw(point(0));
    public operator this(point:Point)=(value:T):T = raw(point(0)) = value;
}
