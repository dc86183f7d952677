package x10.util;

import x10.regionarray.Array;

@Before("2.4.0") public class ArrayUtils {
    public static def sort[T](array:Array[T]){T <: Comparable[T]}:void { RailUtils.sort[T](array.elements); }
    public static def sort[T](array:Array[T], order:(T, T)=>Int):void { RailUtils.sort[T](array.elements, order); }

    public static def binarySearch[T](array:Array[T], key:T){T <: Comparable[T]}:Int =
        binarySearch[T](array, key, RailUtils.naturalOrder[T]());

    public static def binarySearch[T](array:Array[T], key:T, order:(T, T)=>Int):Int =
        RailUtils.binarySearch[T](array.elements, key, order) as Int;

    // As in X10, these search the whole array.
    public static def binarySearch[T](array:Array[T], key:T, start:Int, end:Int){T <: Comparable[T]}:Int =
        binarySearch[T](array, key);

    public static def binarySearch[T](array:Array[T], key:T, start:Int, end:Int, order:(T, T)=>Int):Int =
        binarySearch[T](array, key, order);
}
