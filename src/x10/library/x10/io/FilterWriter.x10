package x10.io;

public class FilterWriter extends Writer {
    private val target:Writer;

    public def this(target:Writer) { this.target = target; }

    protected def inner():Writer = target;
    public def write(byte:Byte):void { target.write(byte); }
    public def flush():void { target.flush(); }
    public def close():void { target.close(); }

    // Earlier, these went through the method for one byte.
    @Since("2.4.1") public def write(text:String):void { target.write(text); }

    @Since("2.4.1") public def write(bytes:Rail[Byte], offset:Long, count:Long):void {
        target.write(bytes, offset, count);
    }
}
