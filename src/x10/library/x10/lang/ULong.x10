package x10.lang;

import x10.util.Ordered;

public struct ULong implements Comparable[ULong], Arithmetic[ULong], Bitwise[ULong], Ordered[ULong] {
    public static val MIN_VALUE:ULong = 0ul;
    public static val MAX_VALUE:ULong = 18446744073709551615ul;

    public static def parse(s:String, radix:Int):ULong = Numerals.integer(s, radix, MAX_VALUE) as ULong;
    public static def parse(s:String):ULong = parse(s, 10n);
    public static def parseULong(s:String, radix:Int):ULong = parse(s, radix);
    public static def parseULong(s:String):ULong = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = (this ^ (this >> 32L)) as Int;
    public def equals(that:ULong):Boolean = this == that;
    public def compareTo(that:ULong):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():ULong;
    @Native("reverse_bytes") public native def reverseBytes():ULong;
    @Native("highest_bit") public native def highestOneBit():ULong;
    @Native("lowest_bit") public native def lowestOneBit():ULong;
    @Native("leading_zeros") public native def numberOfLeadingZeros():Int;
    @Native("trailing_zeros") public native def numberOfTrailingZeros():Int;
    @Native("bit_count") public native def bitCount():Int;
    @Native("rotate_left") public native def rotateLeft(distance:Int):ULong;
    @Native("rotate_right") public native def rotateRight(distance:Int):ULong;

    @Before("2.2.1") public static def construct(bits:Long):ULong = bits as ULong;
    @Before("2.2.1") public property longVal():Long = this as Long;
}
