package x10.lang;

import x10.util.Ordered;

public struct Byte implements Comparable[Byte], Arithmetic[Byte], Bitwise[Byte], Ordered[Byte] {
    public static val MIN_VALUE:Byte = -128y;
    public static val MAX_VALUE:Byte = 127y;

    public static def parse(s:String, radix:Int):Byte = Numerals.integer(s, radix, MAX_VALUE) as Byte;
    public static def parse(s:String):Byte = parse(s, 10n);
    public static def parseByte(s:String, radix:Int):Byte = parse(s, radix);
    public static def parseByte(s:String):Byte = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = this as Int;
    public def equals(that:Byte):Boolean = this == that;
    public def compareTo(that:Byte):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():Byte;
}

public type Byte(value:Byte) = Byte{self == value};
