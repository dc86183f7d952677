package x10.util.foreach;

import x10.array.BlockingUtils;
import x10.array.DenseIterationSpace_2;
import x10.xrx.Runtime;

/** One activity for each thread, on a block of the indices. */
public final class Block {
    public static operator for(range:LongRange, body:(LongRange)=>void):void {
        if (range.min <= range.max) Threads.run((thread:Long) => { body(range.part(Runtime.NTHREADS, thread)); });
    }

    public static operator for(range:LongRange, body:(Long)=>void):void {
        Block.operator for(range, (block:LongRange) => { Sequential.operator for(block, body); });
    }

    public static operator for(space:DenseIterationSpace_2, body:(Long, Long)=>void):void {
        Threads.run((thread:Long) => { Sequential.operator for(tile(space, thread), body); });
    }

    public static operator for[T](range:LongRange, reduce:(T, T)=>T, body:(LongRange)=>T):T {
        if (range.min > range.max) return body(range);
        return Threads.reduce[T](reduce, (thread:Long) => body(range.part(Runtime.NTHREADS, thread)));
    }

    public static operator for[T](range:LongRange, reduce:(T, T)=>T, identity:T, body:(Long)=>T):T =
        Block.operator for[T](range, reduce, (block:LongRange) => Sequential.operator for[T](block, reduce,
            identity, body));

    public static operator for[T](space:DenseIterationSpace_2, reduce:(T, T)=>T, identity:T, body:(Long, Long)=>T):T =
        Threads.reduce[T](reduce, (thread:Long) => Sequential.operator for[T](tile(space, thread), reduce,
            identity, body));

    private static def tile(space:DenseIterationSpace_2, thread:Long):DenseIterationSpace_2 =
        BlockingUtils.partitionBlockBlock(space, Runtime.NTHREADS, thread);

    public static class Reducer[T] extends LoopReducer[T] {
        public def this(reduce:(T, T)=>T, identity:T) { super(reduce, identity); }
        public def this(reducer:Reducible[T]) { super((a:T, b:T) => reducer(a, b), reducer.zero()); }

        public operator for(range:LongRange, body:(Long)=>T):T =
            keep(Block.operator for[T](range, reduce, identity, body));
        public operator for(space:DenseIterationSpace_2, body:(Long, Long)=>T):T =
            keep(Block.operator for[T](space, reduce, identity, body));
    }
}
