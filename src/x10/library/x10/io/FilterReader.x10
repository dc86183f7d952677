package x10.io;

public class FilterReader extends Reader {
    private val source:Reader;

    public def this(source:Reader) { this.source = source; }

    protected def inner():Reader = source;
    public def read():Byte = source.read();
    public def read(bytes:Rail[Byte], offset:Long, count:Long):void { source.read(bytes, offset, count); }
    public def available():Long = source.available();
    public def skip(count:Long):void { source.skip(count); }
    public def mark(limit:Long):void { source.mark(limit); }
    public def reset():void { source.reset(); }
    public def markSupported():Boolean = source.markSupported();
    public def close():void { source.close(); }
}
