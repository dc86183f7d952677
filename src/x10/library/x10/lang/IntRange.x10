package x10.lang;

import x10.array.DenseIterationSpace_2;

public struct IntRange(min:Int, max:Int) implements Iterable[Int] {
    public def this(min:Int, max:Int) { property(min, max); }

    public static operator (range:LongRange) as IntRange = IntRange(range.min as Int, range.max as Int);

    public operator this * (that:IntRange):DenseIterationSpace_2 =
        new DenseIterationSpace_2(min, that.min, max, that.max);
    public def toString():String = min + ".." + max;
    public def hashCode():Int = (max - min).hashCode();
    public def iterator():Iterator[Int] = new Counter(min, max);

    public def split(count:Int):Rail[IntRange] =
        new Rail[IntRange](count as Long, (index:Long) => LongRange(min, max).part(count, index) as IntRange);

    // Before X10 2.4, a range stood for a region.
    public operator this -> (place:Place):x10.regionarray.Dist = x10.regionarray.Region.make(min, max) -> place;
    public operator this && (that:x10.regionarray.Region):x10.regionarray.Region = that.intersection(this);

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
