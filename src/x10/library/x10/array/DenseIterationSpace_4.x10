package x10.array;

public final class DenseIterationSpace_4 extends IterationSpace {
    @Inline public static val EMPTY:DenseIterationSpace_4 = new DenseIterationSpace_4(0, 0, 0, 0, -1, -1, -1, -1);

    public val min0:Long;
    public val min1:Long;
    public val min2:Long;
    public val min3:Long;
    public val max0:Long;
    public val max1:Long;
    public val max2:Long;
    public val max3:Long;

    public def this(min0:Long, min1:Long, min2:Long, min3:Long, max0:Long, max1:Long, max2:Long, max3:Long) {
        super(4, true);
        this.min0 = min0;
        this.min1 = min1;
        this.min2 = min2;
        this.min3 = min3;
        this.max0 = max0;
        this.max1 = max1;
        this.max2 = max2;
        this.max3 = max3;
    }

    public def min(axis:Long):Long =
        axis == 0 ? min0 : axis == 1 ? min1 : axis == 2 ? min2 : axis == 3 ? min3 : noAxis(axis);
    public def max(axis:Long):Long =
        axis == 0 ? max0 : axis == 1 ? max1 : axis == 2 ? max2 : axis == 3 ? max3 : noAxis(axis);
    public def toString():String = x10.regionarray.RectRegion.of(this).toString();
}
