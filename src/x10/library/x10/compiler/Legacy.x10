package x10.compiler;

import x10.regionarray.Array;
import x10.regionarray.Region;

/** Joins a program of X10 2.1 to 2.3 to today's library. */
final class Legacy {
    /** What is a Rail today, such as a literal or the arguments of `main`, was an Array. */
    static def array[T](rail:Rail[T]):Array[T] = rail == null ? null : new Array[T](rail);

    static def region(range:IntRange):Region = Region.make(range.min, range.max);

    // The compiler tries these where no other conversion applies.
    static def adapt[T](array:Array[T]):Rail[T] = array == null ? null : array.elements;
    static def adapt[T](function:(Int)=>T):(Long)=>T = (i:Long) => function(i as Int);
    static def adapt(function:(Int)=>Int):(Long)=>Long = (i:Long) => function(i as Int) as Long;
    static def adapt(coordinates:Array[Int]):Point = Point.make(coordinates.elements);
    static def narrow(coordinates:(Long)=>Long):(Int)=>Int = (i:Int) => coordinates(i) as Int;
}
