package x10.lang;

import x10.util.Ordered;

public struct UByte implements Comparable[UByte], Arithmetic[UByte], Bitwise[UByte], Ordered[UByte] {
    public static val MIN_VALUE:UByte = 0uy;
    public static val MAX_VALUE:UByte = 255uy;

    public static def parse(s:String, radix:Int):UByte = Numerals.integer(s, radix, MAX_VALUE) as UByte;
    public static def parse(s:String):UByte = parse(s, 10n);
    public static def parseUByte(s:String, radix:Int):UByte = parse(s, radix);
    public static def parseUByte(s:String):UByte = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = this as Int;
    public def equals(that:UByte):Boolean = this == that;
    public def compareTo(that:UByte):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():UByte;

    @Before("2.2.1") public static def construct(bits:Byte):UByte = bits as UByte;
    @Before("2.2.1") public property byteVal():Byte = this as Byte;
}
