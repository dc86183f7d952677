package x10.util.foreach;

import x10.array.DenseIterationSpace_2;

public final class Sequential {
    public static operator for(range:LongRange, body:(LongRange)=>void):void { body(range); }

    public static operator for(range:LongRange, body:(Long)=>void):void {
        for (i in range) body(i);
    }

    public static operator for(space:DenseIterationSpace_2, body:(Long, Long)=>void):void {
        for (i in space.min0..space.max0) for (j in space.min1..space.max1) body(i, j);
    }

    public static operator for[T](range:LongRange, reduce:(T, T)=>T, body:(LongRange)=>T):T = body(range);

    public static operator for[T](range:LongRange, reduce:(T, T)=>T, identity:T, body:(Long)=>T):T {
        var total:T = identity;
        for (i in range) total = reduce(total, body(i));
        return total;
    }

    public static operator for[T](space:DenseIterationSpace_2, reduce:(T, T)=>T, identity:T, body:(Long, Long)=>T):T {
        var total:T = identity;
        for (i in space.min0..space.max0) for (j in space.min1..space.max1) total = reduce(total, body(i, j));
        return total;
    }

    public static class Reducer[T] extends LoopReducer[T] {
        public def this(reduce:(T, T)=>T, identity:T) { super(reduce, identity); }
        public def this(reducer:Reducible[T]) { super((a:T, b:T) => reducer(a, b), reducer.zero()); }

        public operator for(range:LongRange, body:(Long)=>T):T =
            keep(Sequential.operator for[T](range, reduce, identity, body));
        public operator for(space:DenseIterationSpace_2, body:(Long, Long)=>T):T =
            keep(Sequential.operator for[T](space, reduce, identity, body));
    }
}
