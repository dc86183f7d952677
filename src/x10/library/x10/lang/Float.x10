package x10.lang;

import x10.util.Ordered;

public struct Float implements Comparable[Float], Arithmetic[Float], Ordered[Float] {
    public static val MIN_VALUE:Float = 1.4e-45f;
    public static val MIN_NORMAL:Float = 1.17549435e-38f;
    public static val MAX_VALUE:Float = 3.4028235e38f;
    public static val POSITIVE_INFINITY:Float = 1.0f / 0.0f;
    public static val NEGATIVE_INFINITY:Float = -1.0f / 0.0f;
    public static val NaN:Float = 0.0f / 0.0f;

    public static def parse(s:String):Float = Numerals.real(s, MAX_VALUE) as Float;
    public static def parseFloat(s:String):Float = parse(s);
    @Native("from_bits") public static native def fromIntBits(bits:Int):Float;

    public def toString():String = "" + this;
    @Native("hex_text") public native def toHexString():String;
    public def hashCode():Int = this as Int;
    public def equals(that:Float):Boolean = this == that;
    public def compareTo(that:Float):Int = this == that ? 0n : this < that ? -1n : 1n;
    public def isNaN():Boolean = !(this <= POSITIVE_INFINITY);
    public def isInfinite():Boolean = Math.abs(this) > MAX_VALUE;
    public def toIntBits():Int = (isNaN() ? NaN : this).toRawIntBits();
    @Native("to_bits") public native def toRawIntBits():Int;
}

public type Float(value:Float) = Float{self == value};
