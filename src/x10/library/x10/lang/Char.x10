package x10.lang;

import x10.util.Ordered;

public struct Char implements Comparable[Char], Ordered[Char] {
    public static def chr(code:Int):Char = code as Char;
    public static def ord(c:Char):Int = c as Int;

    public def ord():Int = this as Int;
    public def toString():String = "" + this;
    public def hashCode():Int = ord();
    public def equals(that:Char):Boolean = this == that;
    public def compareTo(that:Char):Int = (ord() - that.ord()).signum();

    @Native("is_lower_case") public native def isLowerCase():Boolean;
    @Native("is_upper_case") public native def isUpperCase():Boolean;
    @Native("is_digit") public native def isDigit():Boolean;
    @Native("is_letter") public native def isLetter():Boolean;
    @Native("is_space") public native def isSpaceChar():Boolean;
    @Native("is_whitespace") public native def isWhitespace():Boolean;
    @Native("char_to_lower") public native def toLowerCase():Char;
    @Native("char_to_upper") public native def toUpperCase():Char;
    @Native("is_title_case") public native def isTitleCase():Boolean;
    /** The two differ only beyond Latin-1, where asking is unsupported. */
    public def toTitleCase():Char = isTitleCase() ? this : toUpperCase();
    public def isLetterOrDigit():Boolean = isLetter() || isDigit();
    public def isISOControl():Boolean = ord() < 0x20n || (0x7fn <= ord() && ord() < 0xa0n);
}

public type Char(value:Char) = Char{self == value};
