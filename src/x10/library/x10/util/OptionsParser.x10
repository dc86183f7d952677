package x10.util;

/** Command lines. Handlers decide what becomes of unknown, repeated and surplus arguments. */
public class OptionsParser {
    @Inline public static val HELP:Option = Option.HELP;
    public static val IGNORE:Int = 0n;
    public static val START_TAIL:Int = 1n;

    public static class Err extends Exception {
        public def this(message:String) { super(message); }
    }

    public static type OptionsMap = HashMap[String, Rail[String]];
    public static type TooManyHandler = (String, Int, Int)=>Int;
    public static type TooFewHandler = (String, Int, Int)=>Rail[String];
    public static type DupHandler = (String, OptionsMap, Rail[String], Int, Int)=>void;
    public static type MoreThanOneHandler = (String, String, Rail[String])=>String;
    public static type UnknownKeyHandler = (String, HashMap[String, Option])=>Int;

    public static val firstOnMoreThanOne:MoreThanOneHandler = (String, String, values:Rail[String]) => values(0);
    public static val lastOnMoreThanOne:MoreThanOneHandler =
        (String, String, values:Rail[String]) => values(values.size - 1);
    public static val startTailOnUnknownKey:UnknownKeyHandler = (String, HashMap[String, Option]) => START_TAIL;

    public var onTooMany:TooManyHandler = (String, expected:Int, Int) => expected;

    public var onTooFew:TooFewHandler = (key:String, expected:Int, present:Int):Rail[String] => {
        throw new Err("Missing arguments for " + key + ": " + expected + " expected, got " + present);
    };

    public var onDuplicate:DupHandler = (key:String, given:OptionsMap, words:Rail[String], first:Int, count:Int) => {
        Console.ERR.println("Duplicated " + key + ", its value now: " + words(first));
        given.put(key, words.section(first, count));
    };

    public var onMoreThanOne:MoreThanOneHandler = (key:String, String, values:Rail[String]):String => {
        throw new Err(key + " has more than one value: " + values);
    };

    public var onUnknownKey:UnknownKeyHandler = (key:String, known:HashMap[String, Option]) => {
        Console.ERR.println("Unknown key, '" + key + "' will be treated as flag.");
        val option = open(key, "???", true);
        for (form in option.forms()) known.put(form, option);
        return IGNORE;
    };

    private val options:Rail[Option];
    /** Both maps hold each form of a key. */
    private val known:HashMap[String, Option] = new HashMap[String, Option]();
    private val given:OptionsMap = new OptionsMap();
    /** With the `--` that may stand before it. */
    private val tail:Rail[String];

    public def this(arguments:Rail[String]) { this(arguments, inferred(arguments)); }
    public def this(arguments:Rail[String], options:Rail[Option]) { this(arguments, options, new Rail[Any]()); }

    public def this(arguments:Rail[String], flags:Rail[Option], parameters:Rail[Option]) {
        this(arguments, new Rail[Option](flags.size + parameters.size, (i:Long) =>
            i < flags.size ? flags(i).asFlag() : parameters(i - flags.size).asSimpleParm()));
    }

    public def this(arguments:Rail[String], options:Rail[Option], handlers:Rail[Any]) {
        for (handler in handlers) {
            if (handler instanceof TooManyHandler) onTooMany = handler as TooManyHandler;
            else if (handler instanceof TooFewHandler) onTooFew = handler as TooFewHandler;
            else if (handler instanceof DupHandler) onDuplicate = handler as DupHandler;
            else if (handler instanceof MoreThanOneHandler) onMoreThanOne = handler as MoreThanOneHandler;
            else if (handler instanceof UnknownKeyHandler) onUnknownKey = handler as UnknownKeyHandler;
        }
        this.options = new Rail[Option](options);
        for (option in options) for (form in option.forms()) known.put(form, option);
        val words = expand(arguments);
        val starts = keyPositions(words);
        checkRequired(new Rail[Option](starts.size - 1, (i:Long) => known.getOrElse(words(starts(i)), Option.BAD)));
        val end = parse(words, starts);
        tail = words.section(end, Math.max(words.size - end, 0));
    }

    /** An option that takes any number of values. */
    private static def open(key:String, description:String, onTheFly:Boolean):Option {
        val isLong = key.startsWith("--");
        val word = isLong || !key.startsWith("-") ? key : "";
        return Option(isLong ? "" : key, word, description, 0n, true, false, onTheFly);
    }

    private static def inferred(arguments:Rail[String]):Rail[Option] {
        val options = new GrowableRail[Option]();
        for (word in arguments) {
            if (word.equals("--")) break;
            if (isKey(word)) options.add(open(word.split("=")(0), "no description given", false));
        }
        return options.toRail();
    }

    private static def isKey(word:String):Boolean = word.startsWith("-") && !(word.length() > 1n && word(1n).isDigit());

    /** Takes `-ab` apart into two flags, and `-k=v` into a key and a value. */
    private def expand(arguments:Rail[String]):Rail[String] {
        val words = new GrowableRail[String]();
        var isInTail:Boolean = false;
        for (word in arguments) {
            val equals = word.indexOf('=');
            isInTail |= word.equals("--");
            if (isInTail || !isKey(word) || word.length() == 1n || known.containsKey(word)) {
                words.add(word);
            } else if (isFlagCluster(word)) {
                for (letter in word.substring(1n).chars()) words.add("-" + letter);
            } else if (equals > 0n && known.containsKey(word.substring(0n, equals))) {
                words.add(word.substring(0n, equals));
                words.add(word.substring(equals + 1n));
            } else {
                words.add(word);
                try { isInTail = onUnknownKey(word, known) == START_TAIL; } catch (Err) { }
            }
        }
        return words.toRail();
    }

    private def isFlagCluster(word:String):Boolean {
        for (letter in word.substring(1n).chars()) {
            if (!known.containsKey("-" + letter)) return false;
            val option = known.getOrThrow("-" + letter);
            if (option.minFollow > 0n || option.arbFollow) return false;
        }
        return true;
    }

    /** Where each key stands, and then where the keys end. */
    private def keyPositions(words:Rail[String]):Rail[Long] {
        val positions = new GrowableRail[Long]();
        var i:Long = 0;
        for (; i < words.size && !words(i).equals("--"); i++) {
            if (!isKey(words(i))) continue;
            if (!known.containsKey(words(i)) && onUnknownKey(words(i), known) == START_TAIL) break;
            positions.add(i);
        }
        positions.add(i);
        return positions.toRail();
    }

    private def checkRequired(present:Rail[Option]):void {
        val has = (form:String) => RailUtils.reduce[Option, Boolean](present,
            (found:Boolean, option:Option) => found || option.forms()(0).equals(form), false);
        for (option in options) {
            if (option.required && !has(option.forms()(0)) && !has(HELP.shortForm)) {
                throw new Err("The following option is missing:\n\t" + option.usage());
            }
        }
    }

    /** Records the options, and says where the last value that one of them takes ends. */
    private def parse(words:Rail[String], starts:Rail[Long]):Long {
        var end:Long = 0;
        for (var i:Long = 0; i < starts.size - 1 && known.containsKey(words(starts(i))); i++) {
            val key = words(starts(i));
            val option = known.getOrThrow(key);
            val first = starts(i) as Int + 1n;
            val present = starts(i + 1) as Int - first;
            val madeUp = present < option.minFollow ? onTooFew(key, option.minFollow, present) : null;
            val hasSurplus = present > option.minFollow && !option.arbFollow;
            val taken = hasSurplus ? onTooMany(key, option.minFollow, present) : present;
            if (!given.containsKey(key)) {
                val isFlag = taken == 0n && !option.arbFollow;
                val values = isFlag ? ["true"] : madeUp != null && taken > 0n ? madeUp : words.section(first, taken);
                for (form in option.forms()) given.put(form, values);
            } else if (taken > 0n) {
                onDuplicate(key, given, words, first, taken);
            }
            end = first + taken;
            if (hasSurplus) break;
        }
        return end;
    }

    /** The dashes of a key may be left out. */
    private def spelled(key:String):String =
        key.startsWith("-") ? key : known.containsKey("-" + key) ? "-" + key : "--" + key;

    public def hasTail():Boolean = tail.size > 0;

    public def getTail():Rail[String] {
        val start = hasTail() && tail(0).equals("--") ? 1 : 0;
        return tail.section(start, tail.size - start);
    }

    public def get(key:String):Rail[String] {
        if (known.containsKey(spelled(key))) return given.getOrElse(spelled(key), new Rail[String]());
        onUnknownKey(key, known);
        return null;
    }

    public def getOrElse(key:String, fallback:Rail[String]):Rail[String] {
        val values = get(key);
        return values == null || values.size == 0 ? fallback : values;
    }

    public def howManyValues(key:String):Long {
        val values = get(key);
        return values == null ? -1 : values.size;
    }

    public operator this(key:String):Boolean = given.containsKey(spelled(key));

    public operator this(key:String, fallback:String):String {
        val values = getOrElse(key, [fallback]);
        return values.size == 1 ? values(0) : onMoreThanOne(key, fallback, values);
    }

    public operator this(key:String, fallback:Boolean):Boolean {
        val word = this(key, "");
        return word.length() == 0n ? fallback : StringUtil.checkBoolean(word);
    }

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

    /** A number of the type of `fallback`. An integer may be hexadecimal or octal. */
    private def number(key:String, fallback:Any):Any {
        val word = this(key, "");
        if (word.length() == 0n) return fallback;
        val sign = word.startsWith("-") ? "-" : "";
        val digits = word.substring(sign.length()).toLowerCase();
        try {
            if (fallback instanceof Double || fallback instanceof Float) return Numerals.real(word, fallback);
            if (digits.startsWith("0x")) return Numerals.integer(sign + digits.substring(2n), 16n, fallback);
            return Numerals.integer(word, digits.startsWith("0") ? 8n : 10n, fallback);
        } catch (malformed:NumberFormatException) {
            throw new Err("Expected a number for " + key + ", got: \"" + word + "\"");
        }
    }

    public def usage(leader:String):String {
        var text:String = leader;
        for (option in options) text += "   " + option.usage() + "\n";
        return text + "\n";
    }

    private def wantsHelp():Boolean = this(HELP.shortForm) || this(HELP.longForm);
    public def showHELP():void { Console.ERR.println("Use -? or --help to see the correct usage."); }

    public def wantsUsageOnly(leader:String):Boolean {
        if (wantsHelp()) Console.ERR.print(usage(leader));
        return wantsHelp();
    }

    /** X10 means these to be the unknown keys, but looks only among the options that it was given. */
    public def filteredArgs():Rail[String] {
        val keys = new GrowableRail[String]();
        for (option in options) if (option.onTheFly) keys.add(option.forms()(0));
        return keys.toRail();
    }

    public def hasUnexpectedArgs(show:Boolean):Boolean {
        val keys = filteredArgs();
        if (keys.size > 0 && show) {
            Console.ERR.println("Unexpected arguments:\n\t" + StringUtil.formatArray[String](keys) + "\n");
            showHELP();
        }
        return keys.size > 0;
    }
}
