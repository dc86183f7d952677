package x10.lang;

import x10.array.DenseIterationSpace_2;
import x10.regionarray.Dist;
import x10.regionarray.Region;

public struct IntRange(min:Int, max:Int) implements Iterable[Int] {
    public def this(min:Int, max:Int) { property(min, max); }

    public static operator (range:LongRange) as IntRange = IntRange(range.min as Int, range.max as Int);

    @Since("2.4.0")
    public operator this * (that:IntRange):DenseIterationSpace_2 =
        new DenseIterationSpace_2(min, that.min, max, that.max);
    public def toString():String = min + ".." + max;
    public def equals(that:Any):Boolean = that instanceof IntRange && that as IntRange == this;
    public def hashCode():Int = (max - min).hashCode();
    public def iterator():Iterator[Int] = new Counter(min, max);

    public def split(count:Int):Rail[IntRange] =
        new Rail[IntRange](count as Long, (index:Long) => LongRange(min, max).part(count, index) as IntRange);

    // Before X10 2.4, a range stood for a region.
    public operator this -> (place:Place):Dist = Region.make(min, max) -> place;
    public operator this && (that:Region):Region = Region.make(min, max) && that;
    @Before("2.4.0") public operator this * (that:IntRange):Region =
        Region.make(min, max) * Region.make(that.min, that.max);
    @Before("2.4.0") public property zeroBased():Boolean = min == 0n;
    @Before("2.4.0") public def translate(by:Int):IntRange = (min + by)..(max + by);
    @Before("2.4.0") public def translate(by:Point):IntRange = translate(by(0) as Int);
    @Before("2.2.1") public operator this + (by:Int):IntRange = translate(by);
    @Before("2.2.1") public operator this + (by:Point):IntRange = translate(by);
    @Before("2.2.1") public operator (by:Int) + this:IntRange = translate(by);
    @Before("2.2.1") public operator (by:Point) + this:IntRange = translate(by);
    @Before("2.2.1") public operator this - (by:Int):IntRange = translate(-by);
    @Before("2.2.1") public operator this - (by:Point):IntRange = translate(-by);

    private static final class Counter implements Iterator[Int] {
        private var upcoming:Int;
        private val last:Int;

        def this(first:Int, last:Int) {
            upcoming = first;
            this.last = last;
        }

        public def hasNext():Boolean = upcoming <= last;
        public def next():Int = upcoming++;
    }
}
