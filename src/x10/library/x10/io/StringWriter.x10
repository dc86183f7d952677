package x10.io;

public class StringWriter extends Writer {
    private var text:String = "";

    public def write(more:String):void { text += more; }
    public def write(byte:Byte):void { text += byte as Char; }
    public def flush():void { }
    public def close():void { }
    public def size():Long = text.length();
    public def result():String = text;
}
