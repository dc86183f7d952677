package x10.util;

public struct Option {
    @Inline public static val HELP:Option = Option("?", "help", "displays this message and exits");
    @Inline public static val BAD:Option = Option("", "", "", 0n, true, true);

    public val shortForm:String;
    public val longForm:String;
    public val description:String;
    /** How many values must follow the key, and whether more may. */
    public val minFollow:Int;
    public val arbFollow:Boolean;
    public val required:Boolean;
    /** Whether it was made up for an unknown key. */
    public val onTheFly:Boolean;

    public def this(letter:String, word:String, description:String) { this(letter, word, description, 0n); }

    public def this(letter:String, word:String, description:String, values:Int) {
        this(letter, word, description, values, false);
    }

    public def this(letter:String, word:String, description:String, values:Int, allowsMore:Boolean) {
        this(letter, word, description, values, allowsMore, false);
    }

    public def this(letter:String, word:String, description:String, values:Int, allowsMore:Boolean, required:Boolean) {
        this(letter, word, description, values, allowsMore, required, false);
    }

    public def this(letter:String, word:String, description:String, values:Int, allowsMore:Boolean, required:Boolean,
        onTheFly:Boolean) {
        shortForm = dashed("-", letter);
        longForm = dashed("--", word);
        this.description = description;
        minFollow = values;
        arbFollow = allowsMore;
        this.required = required;
        this.onTheFly = onTheFly;
    }

    private static def dashed(dashes:String, key:String):String =
        key.length() == 0n || key.startsWith(dashes) ? key : dashes + key;

    def forms():Rail[String] =
        shortForm.length() == 0n ? [longForm] : longForm.length() == 0n ? [shortForm] : [shortForm, longForm];

    public def otherForm(key:String):String =
        key.equals(shortForm) ? longForm : key.equals(longForm) ? shortForm : null;

    public def asFlag():Option =
        minFollow == 0n && !arbFollow ? this : Option(shortForm, longForm, description, 0n, false, false, onTheFly);

    public def asSimpleParm():Option = Option(shortForm, longForm, description, 1n, false, required, onTheFly);

    public def toString():String = "{\n   short: \"" + shortForm + "\",\n   long: \"" + longForm
        + "\",\n   minFollow: " + minFollow + ",\n   arbFollow: " + arbFollow + ",\n   required: " + required
        + ",\n   description: \"" + description + "\"\n}";

    public def usage():String {
        val keys = forms().size == 2 ? shortForm + " or " + longForm : forms()(0);
        val noun = arbFollow ? " or more values" : minFollow == 1n ? " value" : " values";
        val values = arbFollow || minFollow > 0n ? " (" + minFollow + noun + ")" : "";
        return keys + values + ": " + description + (required ? " (required)" : "");
    }
}
