package x10.legacy;

import x10.util.GrowableRail;
import x10.util.HashMap;

/** A parameter takes the next word. Words that it does not know are left for `filteredArgs`. */
@Before("2.4.0") @StandsIn("x10.util")
public class OptionsParser {
    public static class Err extends Exception {
        public def this() { super(); }
        public def this(message:String) { super(message); }
    }

    private val flags:Rail[Option];
    private val parameters:Rail[Option];
    /** Holds each form of a key. A flag has no value. */
    private val given:HashMap[String, String] = new HashMap[String, String]();
    private val rest:GrowableRail[String] = new GrowableRail[String]();

    /** Either kind of option may be null. */
    public def this(arguments:Rail[String], flags:Rail[Option], parameters:Rail[Option]) {
        this.flags = flags;
        this.parameters = parameters;
        var hasEnded:Boolean = false;
        for (var i:Long = 0; i < arguments.size; i++) {
            val word = arguments(i);
            val keys = hasEnded ? null : keysIn(word);
            if (word.equals("--")) hasEnded = true;
            else if (keys == null) rest.add(word);
            else for (key in keys) {
                val isFlag = find(flags, key) >= 0;
                if (!isFlag && ++i == arguments.size) throw new Err("Expected another arg after: \"" + word + "\"");
                val option = isFlag ? flags(find(flags, key)) : parameters(find(parameters, key));
                val value = isFlag ? null : arguments(i);
                if (option.short_ != null) given.put("-" + option.short_, value);
                if (option.long_ != null) given.put(option.long_, value);
            }
        }
    }

    private static def find(options:Rail[Option], key:String):Long {
        for (var i:Long = 0; options != null && i < options.size; i++) if (options(i).hasKey(key)) return i;
        return -1;
    }

    /** Null unless all are known. Since X10 2.2.1, `-ab` holds two, of which the last may be a parameter. */
    private def keysIn(word:String):Rail[String] {
        var keys:Rail[String] = [word];
        @Since("2.2.1") if (word.length() > 1n && word(0n) == '-' && word(1n) != '-') {
            keys = new Rail[String](word.length() - 1, (i:Long) => "-" + word(i as Int + 1n));
        }
        for (var i:Long = 0; i < keys.size; i++) {
            if (find(flags, keys(i)) < 0 && (i < keys.size - 1 || find(parameters, keys(i)) < 0)) return null;
        }
        return keys;
    }

    public def filteredArgs():Rail[String] = rest.toRail();

    public operator this(key:String):Boolean = given.containsKey(key);
    public operator this(key:String, fallback:String):String = valueOf(key) == null ? fallback : valueOf(key);
    public operator this(key:String, fallback:Byte):Byte = number(key, fallback) as Byte;
    public operator this(key:String, fallback:Short):Short = number(key, fallback) as Short;
    public operator this(key:String, fallback:Int):Int = number(key, fallback) as Int;
    public operator this(key:String, fallback:Long):Long = number(key, fallback) as Long;
    public operator this(key:String, fallback:UByte):UByte = number(key, fallback) as UByte;
    public operator this(key:String, fallback:UShort):UShort = number(key, fallback) as UShort;
    public operator this(key:String, fallback:UInt):UInt = number(key, fallback) as UInt;
    public operator this(key:String, fallback:ULong):ULong = number(key, fallback) as ULong;
    public operator this(key:String, fallback:Float):Float = number(key, fallback) as Float;
    public operator this(key:String, fallback:Double):Double = number(key, fallback) as Double;

    private def valueOf(key:String):String = given.getOrElse(key, null);

    /** A number of the type of `fallback`. */
    private def number(key:String, fallback:Any):Any {
        val word = valueOf(key);
        if (word == null) return fallback;
        try {
            val isReal = fallback instanceof Double || fallback instanceof Float;
            return isReal ? Numerals.real(word, fallback) : Numerals.integer(word, 10n, fallback);
        } catch (malformed:NumberFormatException) {
            throw new Err("Expected a number for " + key + ", got: \"" + word + "\"");
        }
    }

    public def usage():String {
        var text:String = "Usage:";
        for (option in flags) text += line(option, "        ");
        for (option in parameters) text += line(option, " <param>");
        return text;
    }

    private def line(option:Option, value:String):String {
        var padding:String = "";
        for (options in [flags, parameters]) for (other in options) {
            while (other.long_ != null && option.long_.length() + padding.length() < other.long_.length()) {
                padding += " ";
            }
        }
        return "\n    " + option.short_ + value + " (" + option.long_ + ") " + padding + option.description;
    }
}
