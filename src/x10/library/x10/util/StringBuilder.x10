package x10.util;

public class StringBuilder implements Builder[Any, String] {
    private var text:String = "";

    public def add(x:Any):StringBuilder = addString("" + x);
    public def insert(index:Int, x:Any):StringBuilder = insertString(index, "" + x);
    public def length():Long = text.length();
    public def result():String = text;
    public def toString():String = text;

    public def addString(more:String):StringBuilder {
        if (more.length() > 0n) text += more;
        return this;
    }

    /** As in X10, this overwrites what stands at `index`. */
    public def insertString(index:Int, part:String):StringBuilder {
        val start = Math.max(0n, Math.min(index, text.length()));
        text = text.substring(0n, start) + part + text.substring(Math.min(start + part.length(), text.length()));
        return this;
    }
}
