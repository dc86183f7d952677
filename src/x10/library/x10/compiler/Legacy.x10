package x10.compiler;

import x10.regionarray.Array;

/** Joins a program of X10 2.1 to 2.3 to today's library. */
final class Legacy {
    /** What is a Rail today, such as a literal or the arguments of `main`, was an Array. */
    static def array[T](rail:Rail[T]):Array[T] = new Array[T](rail);

    // The compiler tries these where no other conversion applies.
    static def adapt[T](function:(Int)=>T):(Long)=>T = (i:Long) => function(i as Int);
}
