package x10.util;

public class StringUtil {
    public static val trueStrings:HashSet[String] = words("1 yea yes si sim oui ja ok okay true t on");
    public static val falseStrings:HashSet[String] = words("0 no non nao nay nein false f off");
    public static val booleans:HashMap[String, Int] = truthValues();

    private static def words(all:String):HashSet[String] {
        val split = all.split(" ");
        val set = new HashSet[String](3 * split.size / 2);
        for (word in split) set.add(word);
        return set;
    }

    private static def truthValues():HashMap[String, Int] {
        val map = new HashMap[String, Int]();
        for (word in trueStrings) map.put(word, 1n);
        for (word in falseStrings) map.put(word, 0n);
        return map;
    }

    public static def checkBoolean(word:String):Boolean {
        val value = booleans.getOrElse(word.toLowerCase(), -1n);
        if (value < 0n) throw new IllegalArgumentException("Expected a Boolean, got \"" + word + "\"");
        return value == 1n;
    }

    /** As in C: 16 after `0x`, and 8 after another leading zero. */
    public static def radix(numeral:String):Int {
        val rest = unsigned(numeral).toLowerCase();
        return rest.length() < 2n || rest(0n) != '0' ? 10n : rest(1n) == 'x' ? 16n : 8n;
    }

    private static def isNegative(numeral:String):Boolean = numeral(0n) == '-';
    private static def unsigned(numeral:String):String = numeral.substring(isNegative(numeral) ? 1n : 0n);
    private static def digits(numeral:String):String = unsigned(numeral).substring(radix(numeral) == 16n ? 2n : 0n);

    public static def parseByte(s:String):Byte = Byte.parse(digits(s), radix(s)) * (isNegative(s) ? -1y : 1y);
    public static def parseShort(s:String):Short = Short.parse(digits(s), radix(s)) * (isNegative(s) ? -1s : 1s);
    public static def parseInt(s:String):Int = Int.parse(digits(s), radix(s)) * (isNegative(s) ? -1n : 1n);
    public static def parseLong(s:String):Long = Long.parse(digits(s), radix(s)) * (isNegative(s) ? -1 : 1);
    public static def parseUByte(s:String):UByte = UByte.parse(digits(s), radix(s));
    public static def parseUShort(s:String):UShort = UShort.parse(digits(s), radix(s));
    public static def parseUInt(s:String):UInt = UInt.parse(digits(s), radix(s));
    public static def parseULong(s:String):ULong = ULong.parse(digits(s), radix(s));

    /** A literal in capitals, and its suffix. Without one, that is `D` for a real and `I` for an integer. */
    public static def stripNumericType(literal:String):Pair[String, String] {
        val text = literal.toUpperCase();
        val isHexadecimal = text.contains("X");
        val digits = isHexadecimal ? "0123456789ABCDEF" : "0123456789";
        val least = isHexadecimal ? 1n : Math.max(text.indexOf('.'), 0n) + 1n;
        var end:Int = text.length();
        while (end > least && digits.indexOf(text(end - 1n)) < 0n) end--;
        val implied = !isHexadecimal && (text.contains(".") || text.indexOf('E') > 0n) ? "D" : "I";
        return Pair[String, String](text.substring(0n, end), end < text.length() ? text.substring(end) : implied);
    }

    public static def formatArray[T](items:Rail[T]):String = formatArray[T](items, ", ", "    ", 80n);

    /** As in X10, the last but one item stands in place of the last. */
    public static def formatArray[T](items:Rail[T], separator:String, margin:String, width:Int):String {
        if (items.size == 0) return "";
        var text:String = "";
        var line:String = margin;
        for (i in 0..(items.size - 2)) {
            line += items(i).toString() + separator;
            if (line.length() < width) continue;
            text += line + "\n";
            line = margin;
        }
        if (line.length() >= width) text += line + "\n";
        line += items(items.size - 2);
        return text + line + (line.length() >= width ? "\n" : "");
    }
}
