package x10.compiler;

import x10.array.DenseIterationSpace_2;
import x10.util.foreach.Basic;
import x10.util.foreach.Bisect;
import x10.util.foreach.Block;
import x10.util.foreach.Cyclic;
import x10.util.foreach.Sequential;

/** The loops of x10.util.foreach under their older names. */
public final class Foreach {
    public static def sequential(min:Long, max:Long, body:(Long)=>void):void {
        Sequential.operator for(min..max, body);
    }

    public static def sequential(min:Long, max:Long, body:(Long, Long)=>void):void {
        Sequential.operator for(min..max, (part:LongRange) => { body(part.min, part.max); });
    }

    public static def sequential(space:DenseIterationSpace_2, body:(Long, Long)=>void):void {
        Sequential.operator for(space, body);
    }

    public static def sequential(min0:Long, max0:Long, min1:Long, max1:Long, body:(Long, Long)=>void):void {
        Sequential.operator for((min0..max0) * (min1..max1), body);
    }

    public static def sequentialReduce[T](min:Long, max:Long, body:(Long)=>T, reduce:(T, T)=>T, unit:T):T =
        Sequential.operator for[T](min..max, reduce, unit, body);

    public static def sequentialReduce[T](min:Long, max:Long, body:(Long, Long)=>T, reduce:(T, T)=>T):T =
        Sequential.operator for[T](min..max, reduce, (part:LongRange) => body(part.min, part.max));

    public static def sequentialReduce[T](space:DenseIterationSpace_2, body:(Long, Long)=>T, reduce:(T, T)=>T,
        unit:T):T =
        Sequential.operator for[T](space, reduce, unit, body);

    public static def basic(min:Long, max:Long, body:(Long)=>void):void {
        Basic.operator for(min..max, body);
    }

    public static def basic(min0:Long, max0:Long, min1:Long, max1:Long, body:(Long, Long)=>void):void {
        Basic.operator for((min0..max0) * (min1..max1), body);
    }

    public static def block(min:Long, max:Long, body:(Long)=>void):void {
        Block.operator for(min..max, body);
    }

    public static def block(min:Long, max:Long, body:(Long, Long)=>void):void {
        Block.operator for(min..max, (part:LongRange) => { body(part.min, part.max); });
    }

    public static def block(space:DenseIterationSpace_2, body:(Long, Long)=>void):void {
        Block.operator for(space, body);
    }

    public static def block(min0:Long, max0:Long, min1:Long, max1:Long, body:(Long, Long)=>void):void {
        Block.operator for((min0..max0) * (min1..max1), body);
    }

    public static def blockReduce[T](min:Long, max:Long, body:(Long)=>T, reduce:(T, T)=>T, unit:T):T =
        Block.operator for[T](min..max, reduce, unit, body);

    public static def blockReduce[T](min:Long, max:Long, body:(Long, Long)=>T, reduce:(T, T)=>T):T =
        Block.operator for[T](min..max, reduce, (part:LongRange) => body(part.min, part.max));

    public static def blockReduce[T](space:DenseIterationSpace_2, body:(Long, Long)=>T, reduce:(T, T)=>T, unit:T):T =
        Block.operator for[T](space, reduce, unit, body);

    public static def cyclic(min:Long, max:Long, body:(Long)=>void):void {
        Cyclic.operator for(min..max, body);
    }

    public static def cyclicReduce[T](min:Long, max:Long, body:(Long)=>T, reduce:(T, T)=>T, unit:T):T =
        Cyclic.operator for[T](min..max, reduce, unit, body);

    public static def bisect(min:Long, max:Long, body:(Long)=>void):void {
        Bisect.operator for(min..max, body);
    }

    public static def bisect(min:Long, max:Long, body:(Long, Long)=>void):void {
        Bisect.operator for(min..max, (part:LongRange) => { body(part.min, part.max); });
    }

    public static def bisectReduce[T](min:Long, max:Long, body:(Long)=>T, reduce:(T, T)=>T, unit:T):T =
        Bisect.operator for[T](min..max, reduce, unit, body);

    public static def bisectReduce[T](min:Long, max:Long, body:(Long, Long)=>T, reduce:(T, T)=>T):T =
        Bisect.operator for[T](min..max, reduce, (part:LongRange) => body(part.min, part.max));
}
