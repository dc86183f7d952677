package x10.lang;

import x10.util.GrowableRail;

public final class String implements Comparable[String], CharSequence, CharsByIndex {
    static def construct():String = "";
    static def construct(original:String):String = original.slice(0n, original.length());
    static def construct(chars:Rail[Char]):String = construct(chars, 0, chars.size);
    static def construct(bytes:Rail[Byte]):String = construct(bytes, 0, bytes.size);
    static def construct(bytes:GrowableRail[Byte]):String = construct(bytes.toRail());

    static def construct(chars:Rail[Char], offset:Long, count:Long):String {
        checkRange(offset, offset + count, chars.size);
        return join(offset, count, (i:Long) => chars(i));
    }

    static def construct(bytes:Rail[Byte], offset:Long, count:Long):String {
        checkRange(offset, offset + count, bytes.size);
        return join(offset, count, (i:Long) => bytes(i) as Char).decodeUtf8();
    }

    /** Joins halves, since adding one character at a time would take quadratic time. */
    static def join(first:Long, count:Long, source:(Long)=>Char):String {
        if (count <= 1) return count == 0 ? "" : "" + source(first);
        val half = count / 2;
        return join(first, half, source) + join(first + half, count - half, source);
    }

    public static def valueOf[T](value:T):String = "" + value;

    public static def format(format:String, arguments:Rail[Any]):String {
        var result:String = "";
        var used:Long = 0;
        for (var start:Int = 0n; start < format.length(); start = format.pieceEnd(start)) {
            val piece = format.slice(start, format.pieceEnd(start));
            val number = piece.argumentNumber();
            val index = number == 0n ? used++ : number - 1;
            if (index >= arguments.size) throw new IllegalArgumentException("no argument for " + piece);
            result += piece.formatted(index < 0 ? null : printable(arguments(index)));
        }
        return result;
    }

    private static def printable(x:Any):Any {
        val isPrimitive = x instanceof Long || x instanceof Double || x instanceof Int || x instanceof Float
            || x instanceof Boolean || x instanceof Char || x instanceof Byte || x instanceof Short
            || x instanceof UByte || x instanceof UShort || x instanceof UInt || x instanceof ULong;
        return isPrimitive || x == null ? x : x.toString() as Any;
    }

    @Native("length") public native def length():Int;
    @Native("hash") public native def hashCode():Int;
    @Native("trim") public native def trim():String;
    @Native("to_lower") public native def toLowerCase():String;
    @Native("to_upper") public native def toUpperCase():String;
    public def toString():String = this;

    public def equals(that:Any):Boolean = that instanceof String && sameText(that as String);
    public def equals(that:String):Boolean = that != null && sameText(that);
    public def equalsIgnoreCase(that:String):Boolean = that != null && compareFolded(that) == 0n;
    public def compareTo(that:String):Int = compare(nonNull(that));
    public def compareToIgnoreCase(that:String):Int = compareFolded(nonNull(that));
    public operator this < (that:String):Boolean = compareTo(that) < 0n;
    public operator this > (that:String):Boolean = compareTo(that) > 0n;
    public operator this <= (that:String):Boolean = compareTo(that) <= 0n;
    public operator this >= (that:String):Boolean = compareTo(that) >= 0n;

    public def charAt(index:Int):Char {
        if (index < 0n || index >= length()) {
            throw new StringIndexOutOfBoundsException("String index out of range: " + index);
        }
        return unitAt(index);
    }

    public operator this(index:Int):Char = charAt(index);
    public def chars():Rail[Char] = new Rail[Char](length() as Long, (i:Long) => unitAt(i as Int));

    public def bytes():Rail[Byte] {
        val encoded = encodeUtf8();
        return new Rail[Byte](encoded.length() as Long, (i:Long) => encoded.unitAt(i as Int).ord() as Byte);
    }

    public def substring(start:Int, end:Int):String {
        checkRange(start, end, length());
        return slice(start, end);
    }

    public def substring(start:Int):String = substring(start, length());
    public def subSequence(start:Int, end:Int):CharSequence = substring(start, end);

    public def indexOf(c:Char):Int = find("" + c, 0n);
    public def indexOf(c:Char, from:Int):Int = find("" + c, from);
    public def indexOf(part:String):Int = indexOf(part, 0n);
    public def indexOf(part:String, from:Int):Int = find(nonNull(part), from);
    public def lastIndexOf(c:Char):Int = findLast("" + c, length());
    public def lastIndexOf(c:Char, from:Int):Int = findLast("" + c, from);
    public def lastIndexOf(part:String):Int = lastIndexOf(part, length());
    public def lastIndexOf(part:String, from:Int):Int = findLast(nonNull(part), from);
    public def contains(part:String):Boolean = indexOf(part) >= 0n;
    public def startsWith(part:String):Boolean = lastIndexOf(part, 0n) == 0n;
    public def endsWith(part:String):Boolean = indexOf(part, length() - part.length()) >= 0n;

    /** The separator is plain text, and an empty last part is left out. */
    public def split(separator:String):Rail[String] {
        val parts = new GrowableRail[String]();
        var start:Int = 0n;
        while (start < length()) {
            val found = separator.length() == 0n ? start + 1n : find(separator, start);
            val end = found < 0n ? length() : found;
            parts.add(slice(start, end));
            start = end + separator.length();
        }
        return parts.toRail();
    }

    /** `[a,b,c]` for the first `limit` of `size` elements. */
    static def listing(size:Long, limit:Long, element:(Long)=>Any):String {
        var text:String = "[";
        for (var i:Long = 0; i < size && i < limit; i++) text += (i == 0 ? "" : ",") + element(i);
        return text + (size > limit ? "...(omitted " + (size - limit) + " elements)]" : "]");
    }

    static def nonNull(s:String):String {
        if (s == null) throw new NullPointerException();
        return s;
    }

    private static def checkRange(start:Long, end:Long, length:Long):void {
        if (start < 0 || start > end || end > length) {
            throw new StringIndexOutOfBoundsException("begin " + start + ", end " + end + ", length " + length);
        }
    }

    @Native("same_text") private native def sameText(that:String):Boolean;
    @Native("compare") private native def compare(that:String):Int;
    @Native("compare_folded") private native def compareFolded(that:String):Int;
    @Native("char_at") private native def unitAt(index:Int):Char;
    @Native("slice") private native def slice(start:Int, end:Int):String;
    @Native("find") private native def find(part:String, from:Int):Int;
    @Native("find_last") private native def findLast(part:String, from:Int):Int;
    @Native("format_piece_end") private native def pieceEnd(start:Int):Int;
    @Native("format_argument") private native def argumentNumber():Int;
    @Native("format_piece") private native def formatted(argument:Any):String;

    // Encoded text has one character for each byte.
    @Native("encode_utf8") native def encodeUtf8():String;
    @Native("decode_utf8") native def decodeUtf8():String;
}

public type String(value:String) = String{self == value};
