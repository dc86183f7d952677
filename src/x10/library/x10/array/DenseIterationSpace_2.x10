package x10.array;

public final class DenseIterationSpace_2 extends IterationSpace {
    @Inline public static val EMPTY:DenseIterationSpace_2 = new DenseIterationSpace_2(0, 0, -1, -1);

    public val min0:Long;
    public val min1:Long;
    public val max0:Long;
    public val max1:Long;

    public def this(min0:Long, min1:Long, max0:Long, max1:Long) {
        super(2, true);
        this.min0 = min0;
        this.min1 = min1;
        this.max0 = max0;
        this.max1 = max1;
    }

    public operator this * (that:LongRange):DenseIterationSpace_3 =
        new DenseIterationSpace_3(min0, min1, that.min, max0, max1, that.max);

    public def min(axis:Long):Long = axis == 0 ? min0 : axis == 1 ? min1 : noAxis(axis);
    public def max(axis:Long):Long = axis == 0 ? max0 : axis == 1 ? max1 : noAxis(axis);
    public def toString():String = x10.regionarray.RectRegion.of(this).toString();
}
