package x10.lang;

import x10.array.DenseIterationSpace_2;

public struct LongRange(min:Long, max:Long) implements Iterable[Long] {
    public def this(min:Long, max:Long) { property(min, max); }

    public static operator (range:IntRange):LongRange = LongRange(range.min, range.max);

    public operator this * (that:LongRange):DenseIterationSpace_2 =
        new DenseIterationSpace_2(min, that.min, max, that.max);
    @Before("2.4.0") public property zeroBased():Boolean = min == 0;
    public def toString():String = min + ".." + max;
    public def equals(that:Any):Boolean = that instanceof LongRange && that as LongRange == this;
    public def hashCode():Int = (max - min).hashCode();
    public def iterator():Iterator[Long] = new Counter(min, max);

    /** `count` consecutive ranges whose sizes differ by at most one, the larger ones first. */
    public def split(count:Long):Rail[LongRange] = new Rail[LongRange](count, (index:Long) => part(count, index));

    def part(count:Long, index:Long):LongRange = LongRange(partStart(count, index), partStart(count, index + 1) - 1);

    private def partStart(count:Long, index:Long):Long {
        val size = max - min + 1;
        return min + size / count * index + Math.min(index, size % count);
    }

    private static final class Counter implements Iterator[Long] {
        private var upcoming:Long;
        private val last:Long;

        def this(first:Long, last:Long) {
            upcoming = first;
            this.last = last;
        }

        public def hasNext():Boolean = upcoming <= last;
        public def next():Long = upcoming++;
    }
}
