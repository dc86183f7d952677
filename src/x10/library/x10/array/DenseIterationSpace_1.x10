package x10.array;

public final class DenseIterationSpace_1 extends IterationSpace {
    @Inline public static val EMPTY:DenseIterationSpace_1 = new DenseIterationSpace_1(0, -1);

    public val min:Long;
    public val max:Long;

    public def this(min:Long, max:Long) {
        super(1, true);
        this.min = min;
        this.max = max;
    }

    public static operator (range:LongRange):DenseIterationSpace_1 = new DenseIterationSpace_1(range.min, range.max);

    public operator this * (that:LongRange):DenseIterationSpace_2 =
        new DenseIterationSpace_2(min, that.min, max, that.max);

    public def min(axis:Long):Long = axis == 0 ? this.min : noAxis(axis);
    public def max(axis:Long):Long = axis == 0 ? this.max : noAxis(axis);
    public def toString():String = x10.regionarray.RectRegion.of(this).toString();
}
