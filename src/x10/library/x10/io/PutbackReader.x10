package x10.io;

import x10.util.GrowableRail;

public class PutbackReader extends FilterReader {
    private val returned:GrowableRail[Byte] = new GrowableRail[Byte]();

    public def this(source:Reader) { super(source); }

    public def putback(byte:Byte):void { returned.add(byte); }
    public def read():Byte = returned.isEmpty() ? super.read() : returned.removeLast();

    /** As in X10, the bytes that were put back land at the start of `bytes`, whatever the offset. */
    public def read(bytes:Rail[Byte], offset:Int, count:Int):void {
        val ready = Math.min(returned.size(), count);
        for (var i:Long = 0; i < ready; i++) bytes(i) = returned.removeLast();
        if (ready < count) super.read(bytes, offset + ready, count - ready);
    }
}
