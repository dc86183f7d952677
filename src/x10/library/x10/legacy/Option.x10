package x10.legacy;

/** Either form may be null. */
@Before("2.4.0") @StandsIn("x10.util")
public struct Option {
    public val short_:String;
    public val long_:String;
    public val description:String;

    public def this(letter:String, word:String, description:String) {
        @Since("2.2.1") if (letter != null && letter.length() != 1n) {
            throw new IllegalArgumentException("the short form of an option is one letter, or null");
        }
        short_ = letter;
        long_ = word == null ? null : "--" + word;
        this.description = description;
    }

    def hasKey(key:String):Boolean = (short_ != null && key.equals("-" + short_)) || key.equals(long_);

    public def toString():String = description;
    public def equals(that:Any):Boolean = that instanceof Option && equals(that as Option);
    public def equals(that:Option):Boolean = ("" + parts()).equals("" + that.parts());

    public def hashCode():Int {
        var code:Int = 1n;
        for (part in parts()) if (part != null) code = 8191n * code + part.hashCode();
        return code;
    }

    private def parts():Rail[String] = [short_, long_, description];
}
