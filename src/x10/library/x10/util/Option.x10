package x10.util;

public struct Option {
    @Inline public static val HELP:Option = Option("?", "help", "displays this message and exits");

    public val shortForm:String;
    public val longForm:String;
    public val description:String;
    /** How many values must follow the key, and whether more may. */
    public val minFollow:Int;
    public val arbFollow:Boolean;
    public val required:Boolean;

    public def this(letter:String, word:String, description:String) { this(letter, word, description, 0n); }

    public def this(letter:String, word:String, description:String, values:Int) {
        this(letter, word, description, values, false);
    }

    public def this(letter:String, word:String, description:String, values:Int, allowsMore:Boolean) {
        this(letter, word, description, values, allowsMore, false);
    }

    public def this(letter:String, word:String, description:String, values:Int, allowsMore:Boolean, required:Boolean) {
        shortForm = dashed("-", letter);
        longForm = dashed("--", word);
        this.description = description;
        minFollow = values;
        arbFollow = allowsMore;
        this.required = required;
    }

    private static def dashed(dashes:String, key:String):String =
        key.length() == 0n || key.startsWith(dashes) ? key : dashes + key;

    def forms():Rail[String] =
        shortForm.length() == 0n ? [longForm] : longForm.length() == 0n ? [shortForm] : [shortForm, longForm];

    public def asFlag():Option = minFollow == 0n && !arbFollow ? this : Option(shortForm, longForm, description);
    public def asSimpleParm():Option = Option(shortForm, longForm, description, 1n, false, required);

    public def usage():String {
        val keys = forms().size == 2 ? shortForm + " or " + longForm : forms()(0);
        val noun = arbFollow ? " or more values" : minFollow == 1n ? " value" : " values";
        val values = arbFollow || minFollow > 0n ? " (" + minFollow + noun + ")" : "";
        return keys + values + ": " + description + (required ? " (required)" : "");
    }
}
