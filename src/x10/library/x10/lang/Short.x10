package x10.lang;

import x10.util.Ordered;

public struct Short implements Comparable[Short], Arithmetic[Short], Bitwise[Short], Ordered[Short] {
    public static val MIN_VALUE:Short = -32768s;
    public static val MAX_VALUE:Short = 32767s;

    public static def parse(s:String, radix:Int):Short = Numerals.integer(s, radix, MAX_VALUE) as Short;
    public static def parse(s:String):Short = parse(s, 10n);
    public static def parseShort(s:String, radix:Int):Short = parse(s, radix);
    public static def parseShort(s:String):Short = parse(s, 10n);

    public def toString():String = "" + this;
    @Native("radix_text") public native def toString(radix:Int):String;
    public def toHexString():String = toString(16n);
    public def toOctalString():String = toString(8n);
    public def toBinaryString():String = toString(2n);
    public def hashCode():Int = this as Int;
    public def equals(that:Short):Boolean = this == that;
    public def compareTo(that:Short):Int = this == that ? 0n : this < that ? -1n : 1n;

    @Native("signum") public native def signum():Int;
    @Native("reverse_bits") public native def reverse():Short;
    @Native("reverse_bytes") public native def reverseBytes():Short;
}

public type Short(value:Short) = Short{self == value};
