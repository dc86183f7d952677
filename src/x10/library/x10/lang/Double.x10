package x10.lang;

import x10.util.Ordered;

public struct Double implements Comparable[Double], Arithmetic[Double], Ordered[Double] {
    public static val MIN_VALUE:Double = 4.9e-324;
    public static val MIN_NORMAL:Double = 2.2250738585072014e-308;
    public static val MAX_VALUE:Double = 1.7976931348623157e308;
    public static val POSITIVE_INFINITY:Double = 1.0 / 0.0;
    public static val NEGATIVE_INFINITY:Double = -1.0 / 0.0;
    public static val NaN:Double = 0.0 / 0.0;

    public static def parse(s:String):Double = Numerals.real(s, MAX_VALUE) as Double;
    public static def parseDouble(s:String):Double = parse(s);
    @Native("from_bits") public static native def fromLongBits(bits:Long):Double;

    public def toString():String = "" + this;
    @Native("hex_text") public native def toHexString():String;
    public def hashCode():Int = this as Int;
    public def equals(that:Double):Boolean = this == that;
    public def compareTo(that:Double):Int = this == that ? 0n : this < that ? -1n : 1n;
    public def isNaN():Boolean = !(this <= POSITIVE_INFINITY);
    public def isInfinite():Boolean = Math.abs(this) > MAX_VALUE;
    public def toLongBits():Long = (isNaN() ? NaN : this).toRawLongBits();
    @Native("to_bits") public native def toRawLongBits():Long;
}

public type Double(value:Double) = Double{self == value};
