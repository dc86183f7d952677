package x10.io;

/** Writes a file in memory. As in X10, it has a buffer, and activities may share it. */
public class OutputStreamWriter extends Writer {
    private static val BUFFER_SIZE:Int = 8192n;

    private val node:Disk.Node;
    private val appends:Boolean;
    /** One character for each byte. */
    private var buffer:String = "";
    private var position:Int = 0n;
    private var isOpen:Boolean = true;

    def this(node:Disk.Node, appends:Boolean) {
        this.node = node;
        this.appends = appends;
    }

    public def write(byte:Byte):void { put("" + Char.chr(byte & 0xffn)); }
    public def write(text:String):void { put(text.encodeUtf8()); }

    public def write(bytes:Rail[Byte], offset:Long, count:Long):void {
        put(String.join(offset, count, (i:Long) => Char.chr(bytes(i) & 0xffn)));
    }

    public def flush():void { @Primitive atomic { drain(); } }

    public def close():void {
        @Primitive atomic {
            if (isOpen) drain();
            isOpen = false;
        }
    }

    private def put(bytes:String):void {
        @Primitive atomic {
            if (buffer.length() + bytes.length() > BUFFER_SIZE) drain();
            buffer += bytes;
            if (bytes.length() >= BUFFER_SIZE) drain();
        }
    }

    private def drain():void {
        if (buffer.length() == 0n) return;
        if (!isOpen) throw new IOException("Stream Closed");
        node.write(appends ? node.contents.length() : position, buffer);
        position += buffer.length();
        buffer = "";
    }
}
