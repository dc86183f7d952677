package x10.lang;

import x10.util.Ordered;

public struct UInt implements Comparable[UInt], Arithmetic[UInt], Bitwise[UInt], Ordered[UInt] {
    public static val MIN_VALUE:UInt = 0un;
    public static val MAX_VALUE:UInt = 4294967295un;

    public static def parse(s:String, radix:Int):UInt = Numerals.integer(s, radix, MAX_VALUE) as UInt;
    public static def parse(s:String):UInt = parse(s, 10n);
    public static def parseUInt(s:String, radix:Int):UInt = parse(s, radix);
    public static def parseUInt(s:String):UInt = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = this as Int;
    public def equals(that:UInt):Boolean = this == that;
    public def compareTo(that:UInt):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():UInt;
    @Native("reverse_bytes") public native def reverseBytes():UInt;
    @Native("highest_bit") public native def highestOneBit():UInt;
    @Native("lowest_bit") public native def lowestOneBit():UInt;
    @Native("leading_zeros") public native def numberOfLeadingZeros():Int;
    @Native("trailing_zeros") public native def numberOfTrailingZeros():Int;
    @Native("bit_count") public native def bitCount():Int;
    @Native("rotate_left") public native def rotateLeft(distance:Int):UInt;
    @Native("rotate_right") public native def rotateRight(distance:Int):UInt;

    @Before("2.2.1") public static def construct(bits:Int):UInt = bits as UInt;
    @Before("2.2.1") public property intVal():Int = this as Int;
}
