package x10.util.foreach;

import x10.xrx.Runtime;

/** One activity for each thread; they take the indices in turn. */
public final class Cyclic {
    public static operator for(range:LongRange, body:(Long)=>void):void {
        Threads.run((thread:Long) => {
            for (var i:Long = range.min + thread; i <= range.max; i += Runtime.NTHREADS) body(i);
        });
    }

    public static operator for[T](range:LongRange, reduce:(T, T)=>T, identity:T, body:(Long)=>T):T =
        Threads.reduce[T](reduce, (thread:Long) => {
            var total:T = identity;
            for (var i:Long = range.min + thread; i <= range.max; i += Runtime.NTHREADS) total = reduce(total, body(i));
            return total;
        });

    public static class Reducer[T] extends LoopReducer[T] {
        public def this(reduce:(T, T)=>T, identity:T) { super(reduce, identity); }
        public def this(reducer:Reducible[T]) { super((a:T, b:T) => reducer(a, b), reducer.zero()); }

        public operator for(range:LongRange, body:(Long)=>T):T =
            keep(Cyclic.operator for[T](range, reduce, identity, body));
    }
}
