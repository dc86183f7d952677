package x10.lang;

import x10.util.Ordered;

public struct UShort implements Comparable[UShort], Arithmetic[UShort], Bitwise[UShort], Ordered[UShort] {
    public static val MIN_VALUE:UShort = 0us;
    public static val MAX_VALUE:UShort = 65535us;

    public static def parse(s:String, radix:Int):UShort = Numerals.integer(s, radix, MAX_VALUE) as UShort;
    public static def parse(s:String):UShort = parse(s, 10n);
    public static def parseUShort(s:String, radix:Int):UShort = parse(s, radix);
    public static def parseUShort(s:String):UShort = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = this as Int;
    public def equals(that:UShort):Boolean = this == that;
    public def compareTo(that:UShort):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():UShort;
    @Native("reverse_bytes") public native def reverseBytes():UShort;

    @Before("2.2.1") public static def construct(bits:Short):UShort = bits as UShort;
    @Before("2.2.1") public property shortVal():Short = this as Short;
}
