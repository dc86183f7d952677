package x10.lang;

import x10.util.Ordered;

public struct Long implements Comparable[Long], Arithmetic[Long], Bitwise[Long], Ordered[Long] {
    public static val MIN_VALUE:Long = -9223372036854775808L;
    public static val MAX_VALUE:Long = 9223372036854775807L;

    public static def parse(s:String, radix:Int):Long = Numerals.integer(s, radix, MAX_VALUE) as Long;
    public static def parse(s:String):Long = parse(s, 10n);
    public static def parseLong(s:String, radix:Int):Long = parse(s, radix);
    public static def parseLong(s:String):Long = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = this as Int;
    public def equals(that:Long):Boolean = this == that;
    public def compareTo(that:Long):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():Long;
    @Native("reverse_bytes") public native def reverseBytes():Long;
    @Native("highest_bit") public native def highestOneBit():Long;
    @Native("lowest_bit") public native def lowestOneBit():Long;
    @Native("leading_zeros") public native def numberOfLeadingZeros():Int;
    @Native("trailing_zeros") public native def numberOfTrailingZeros():Int;
    @Native("bit_count") public native def bitCount():Int;
    @Native("rotate_left") public native def rotateLeft(distance:Int):Long;
    @Native("rotate_right") public native def rotateRight(distance:Int):Long;
}

public type Long(value:Long) = Long{self == value};
