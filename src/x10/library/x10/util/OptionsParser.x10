package x10.util;

import x10.compiler.Machine;

/** Command lines, with X10's default answers to unknown, repeated and surplus arguments. */
public class OptionsParser {
    @Inline public static val HELP:Option = Option.HELP;

    public static class Err extends Exception {
        public def this(message:String) { super(message); }
    }

    private val options:Rail[Option];
    /** Both maps hold each form of a key. */
    private val known:HashMap[String, Option] = new HashMap[String, Option]();
    private val given:HashMap[String, Rail[String]] = new HashMap[String, Rail[String]]();
    private val tail:Rail[String];

    public def this(arguments:Rail[String]) { this(arguments, new Rail[Option]()); }

    public def this(arguments:Rail[String], flags:Rail[Option], parameters:Rail[Option]) {
        this(arguments, new Rail[Option](flags.size + parameters.size, (i:Long) =>
            i < flags.size ? flags(i).asFlag() : parameters(i - flags.size).asSimpleParm()));
    }

    public def this(arguments:Rail[String], options:Rail[Option]) {
        this.options = new Rail[Option](options);
        for (option in options) learn(option);
        tail = parse(expand(arguments));
        for (option in options) {
            if (option.required && !this(option.shortForm) && !this(option.longForm) && !wantsHelp()) {
                throw new Err("The following option is missing:\n\t" + option.usage());
            }
        }
    }

    private def learn(option:Option):void {
        for (form in option.forms()) known.put(form, option);
    }

    private static def isKey(word:String):Boolean = word.length() > 1n && word(0n) == '-' && !word(1n).isDigit();

    /** Takes `-ab` apart into two flags, and `-k=v` into a key and a value. */
    private def expand(arguments:Rail[String]):Rail[String] {
        val words = new GrowableRail[String]();
        for (word in arguments) {
            val equals = word.indexOf('=');
            if (!isKey(word) || known.containsKey(word) || word.equals("--") || words.contains("--")) {
                words.add(word);
            } else if (isFlagCluster(word)) {
                for (letter in word.substring(1n).chars()) words.add("-" + letter);
            } else if (equals > 0n && (options.size == 0 || known.containsKey(word.substring(0n, equals)))) {
                words.add(word.substring(0n, equals));
                words.add(word.substring(equals + 1n));
            } else {
                words.add(word);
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

    /** Records the options, and returns the words after the last value that one of them takes. */
    private def parse(words:Rail[String]):Rail[String] {
        var done:Long = 0;
        for (var i:Long = 0; i < words.size && !words(i).equals("--"); i++) {
            val key = words(i);
            if (!isKey(key)) continue;
            if (!known.containsKey(key)) {
                if (options.size > 0) Console.ERR.println("Unknown key, '" + key + "' will be treated as flag.");
                learn(key.startsWith("--") ? Option("", key, "", 0n, true) : Option(key, "", "", 0n, true));
            }
            val option = known.getOrThrow(key);
            var present:Long = 0;
            while (i + present + 1 < words.size && !isKey(words(i + present + 1))) present++;
            if (present < option.minFollow) {
                throw new Err("Missing arguments for " + key + ": " + option.minFollow + " expected, got " + present);
            }
            val taken = option.arbFollow ? present : option.minFollow as Long;
            val values = taken == 0 && !option.arbFollow ? ["true"] : words.section(i + 1, taken);
            for (form in option.forms()) given.put(form, values);
            done = i + 1 + taken;
            if (taken < present) break;
        }
        if (done < words.size && words(done).equals("--")) done++;
        return words.section(done, words.size - done);
    }

    /** The dashes of a key may be left out. */
    private def spelled(key:String):String =
        key.startsWith("-") ? key : known.containsKey("-" + key) ? "-" + key : "--" + key;

    public def hasTail():Boolean = tail.size > 0;
    public def getTail():Rail[String] = new Rail[String](tail);

    public def get(key:String):Rail[String] =
        known.containsKey(spelled(key)) ? given.getOrElse(spelled(key), new Rail[String]()) : null;
    public def getOrElse(key:String, fallback:Rail[String]):Rail[String] = howManyValues(key) > 0 ? get(key) : fallback;
    public def howManyValues(key:String):Long = get(key) == null ? -1 : get(key).size;
    public operator this(key:String):Boolean = given.containsKey(spelled(key));

    public operator this(key:String, fallback:String):String {
        if (howManyValues(key) > 1) throw new Err(key + " has more than one value: " + get(key));
        return howManyValues(key) == 1 ? get(key)(0) : fallback;
    }

    public operator this(key:String, fallback:Boolean):Boolean {
        val word = this(key, "" + fallback).toLowerCase();
        if (" 1 t true on yes ok ".contains(" " + word + " ")) return true;
        if (" 0 f false off no ".contains(" " + word + " ")) return false;
        return Machine.unsupportedValue[Boolean]("an unusual spelling of a Boolean option");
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

    /** X10 means these to report unknown keys, but they never find one. */
    public def filteredArgs():Rail[String] = new Rail[String]();
    public def hasUnexpectedArgs(show:Boolean):Boolean = false;
}
