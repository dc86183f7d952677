package x10.util.foreach;

import x10.xrx.Runtime;

/** Halves the range, with an activity for each upper half, down to the size of a grain. */
public final class Bisect {
    public static operator for(range:LongRange, grain:Long, body:(LongRange)=>void):void {
        finish spread(range, grain, body);
    }

    public static operator for(range:LongRange, grain:Long, body:(Long)=>void):void {
        finish spread(range, grain, (part:LongRange) => { Sequential.operator for(part, body); });
    }

    public static operator for(range:LongRange, body:(LongRange)=>void):void {
        Bisect.operator for(range, grainOf(range), body);
    }
    public static operator for(range:LongRange, body:(Long)=>void):void {
        Bisect.operator for(range, grainOf(range), body);
    }

    public static operator for[T](range:LongRange, grain:Long, reduce:(T, T)=>T, body:(LongRange)=>T):T {
        Threads.assumeSeveral();
        if (range.max - range.min < grain) return body(range);
        val halves = new Rail[T](2);
        finish {
            async halves(1) = Bisect.operator for[T](middle(range)..range.max, grain, reduce, body);
            halves(0) = Bisect.operator for[T](range.min..(middle(range) - 1), grain, reduce, body);
        }
        return reduce(halves(0), halves(1));
    }

    public static operator for[T](range:LongRange, grain:Long, reduce:(T, T)=>T, identity:T, body:(Long)=>T):T =
        Bisect.operator for[T](range, grain, reduce, (part:LongRange) => Sequential.operator for[T](part,
            reduce, identity, body));
    public static operator for[T](range:LongRange, reduce:(T, T)=>T, body:(LongRange)=>T):T =
        Bisect.operator for[T](range, grainOf(range), reduce, body);
    public static operator for[T](range:LongRange, reduce:(T, T)=>T, identity:T, body:(Long)=>T):T =
        Bisect.operator for[T](range, grainOf(range), reduce, identity, body);

    private static def grainOf(range:LongRange):Long = Math.max(1, (range.max - range.min) / (8 * Runtime.NTHREADS));
    private static def middle(range:LongRange):Long = (range.min + range.max + 1) / 2;

    private static def spread(range:LongRange, grain:Long, body:(LongRange)=>void):void {
        Threads.assumeSeveral();
        var rest:LongRange = range;
        while (rest.max - rest.min >= grain) {
            val upper = middle(rest)..rest.max;
            async spread(upper, grain, body);
            rest = rest.min..(upper.min - 1);
        }
        body(rest);
    }

    public static class Reducer[T] extends LoopReducer[T] {
        public def this(reduce:(T, T)=>T, identity:T) { super(reduce, identity); }
        public def this(reducer:Reducible[T]) { super((a:T, b:T) => reducer(a, b), reducer.zero()); }

        public operator for(range:LongRange, body:(Long)=>T):T =
            keep(Bisect.operator for[T](range, reduce, identity, body));
    }
}
