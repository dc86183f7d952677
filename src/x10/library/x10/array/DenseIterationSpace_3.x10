package x10.array;

public final class DenseIterationSpace_3 extends IterationSpace {
    @Inline public static val EMPTY:DenseIterationSpace_3 = new DenseIterationSpace_3(0, 0, 0, -1, -1, -1);

    public val min0:Long;
    public val min1:Long;
    public val min2:Long;
    public val max0:Long;
    public val max1:Long;
    public val max2:Long;

    public def this(min0:Long, min1:Long, min2:Long, max0:Long, max1:Long, max2:Long) {
        super(3, true);
        this.min0 = min0;
        this.min1 = min1;
        this.min2 = min2;
        this.max0 = max0;
        this.max1 = max1;
        this.max2 = max2;
    }

    public operator this * (that:LongRange):DenseIterationSpace_4 =
        new DenseIterationSpace_4(min0, min1, min2, that.min, max0, max1, max2, that.max);

    public def min(axis:Long):Long = axis == 0 ? min0 : axis == 1 ? min1 : axis == 2 ? min2 : noAxis(axis);
    public def max(axis:Long):Long = axis == 0 ? max0 : axis == 1 ? max1 : axis == 2 ? max2 : noAxis(axis);
    public def toString():String = x10.regionarray.RectRegion.of(this).toString();
}
