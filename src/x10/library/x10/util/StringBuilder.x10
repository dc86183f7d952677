package x10.util;

public class StringBuilder implements Builder[Any, String] {
    private var text:String = "";

    public def add(x:Any):StringBuilder = addString("" + x);
    public def add(x:Boolean):StringBuilder = addString("" + x);
    public def add(x:Char):StringBuilder = addString("" + x);
    public def add(x:Byte):StringBuilder = addString("" + x);
    public def add(x:Short):StringBuilder = addString("" + x);
    public def add(x:Int):StringBuilder = addString("" + x);
    public def add(x:Long):StringBuilder = addString("" + x);
    public def add(x:Float):StringBuilder = addString("" + x);
    public def add(x:Double):StringBuilder = addString("" + x);
    public def add(x:String):StringBuilder = addString("" + x);

    public def insert(index:Int, x:Any):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Boolean):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Char):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Byte):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Short):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Int):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Long):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Float):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:Double):StringBuilder = insertString(index, "" + x);
    public def insert(index:Int, x:String):StringBuilder = insertString(index, "" + x);

    public def length():Long = text.length();
    public def result():String = text;
    public def toString():String = text;

    public def addString(more:String):StringBuilder {
        if (more.length() > 0n) text += more;
        return this;
    }

    /** As in X10 since 2.1.2, this overwrites what stands at `index`. */
    public def insertString(index:Int, part:String):StringBuilder {
        val start = Math.max(0n, Math.min(index, text.length()));
        var end:Int = start;
        @Since("2.1.2") end = Math.min(start + part.length(), text.length());
        text = text.substring(0n, start) + part + text.substring(end);
        return this;
    }
}
