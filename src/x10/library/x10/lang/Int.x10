package x10.lang;

import x10.util.Ordered;

public struct Int implements Comparable[Int], Arithmetic[Int], Bitwise[Int], Ordered[Int] {
    public static val MIN_VALUE:Int = -2147483648n;
    public static val MAX_VALUE:Int = 2147483647n;

    public static def parse(s:String, radix:Int):Int = Numerals.integer(s, radix, MAX_VALUE) as Int;
    public static def parse(s:String):Int = parse(s, 10n);
    public static def parseInt(s:String, radix:Int):Int = parse(s, radix);
    public static def parseInt(s:String):Int = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = this as Int;
    public def equals(that:Int):Boolean = this == that;
    public def compareTo(that:Int):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():Int;
    @Native("reverse_bytes") public native def reverseBytes():Int;
    @Native("highest_bit") public native def highestOneBit():Int;
    @Native("lowest_bit") public native def lowestOneBit():Int;
    @Native("leading_zeros") public native def numberOfLeadingZeros():Int;
    @Native("trailing_zeros") public native def numberOfTrailingZeros():Int;
    @Native("bit_count") public native def bitCount():Int;
    @Native("rotate_left") public native def rotateLeft(distance:Int):Int;
    @Native("rotate_right") public native def rotateRight(distance:Int):Int;
}

public type Int(value:Int) = Int{self == value};
