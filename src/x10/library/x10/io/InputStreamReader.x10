package x10.io;

import x10.compiler.Machine;

/** Reads a file, or the standard input, through a buffer. */
public class InputStreamReader extends Reader {
    private static val BUFFER_SIZE:Long = 8192;

    /** Null for the standard input. */
    private val path:String;
    private val node:Disk.Node;
    /** One character for each byte, from `start` on. */
    private var buffer:String = "";
    private var start:Long = 0;
    var position:Long = 0;
    private var marked:Long = -1;
    private var isOpen:Boolean = true;

    def this(path:String, node:Disk.Node) {
        this.path = path;
        this.node = node;
    }

    public def close():void { isOpen = false; }
    public def skip(count:Long):void { position += Math.max(Math.min(count, remaining()), 0); }
    public def available():Long = Math.max(remaining(), 0);
    public def markSupported():Boolean = true;
    public def mark(limit:Long):void { marked = position; }

    public def reset():void {
        if (marked < 0) throw new IOException("Resetting to invalid mark");
        position = marked;
    }

    public def read():Byte {
        if (!fill()) throw new EOFException();
        return take();
    }

    /** Stops at the end without a word. */
    public def read(bytes:Rail[Byte], offset:Long, count:Long):void {
        for (var i:Long = 0; i < count && fill(); i++) bytes(offset + i) = take();
    }

    public def lines():ReaderIterator[String] = new ReaderIterator[String](() => readLine());

    /** Takes a line from the buffer at once, unless a subclass may want to see each byte. */
    @Since("2.2.0") public def readLine():String {
        val from = typeName().startsWith("x10.io.") && fill() ? (position - start) as Int : -1n;
        val end = from < 0n ? -1n : buffer.indexOf('\n', from);
        if (end < 0n) return super.readLine();
        position = start + end + 1;
        return buffer.substring(from, end).decodeUtf8();
    }

    private def take():Byte = buffer((position++ - start) as Int).ord() as Byte;

    /** Says whether there is a byte to take. */
    private def fill():Boolean {
        checkOpen();
        if (start <= position && position < start + buffer.length()) return true;
        start = position;
        if (path == null) buffer = Disk.realBytes(standardInput(), position, BUFFER_SIZE);
        else buffer = Disk.get().read(path, node, position, BUFFER_SIZE);
        return buffer.length() > 0n;
    }

    private def remaining():Long {
        checkOpen();
        return (path == null ? Disk.realSize(standardInput()) : Disk.get().size(path, node)) - position;
    }

    private def checkOpen():void {
        if (!isOpen) throw new IOException("Stream Closed");
    }

    private static def standardInput():String {
        if (Machine.hereId() != 0) return Machine.unsupportedValue[String]("reading Console.IN at another place");
        val path = Machine.standardInput();
        return path != null ? path : Machine.unsupportedValue[String]("reading Console.IN without --stdin FILE");
    }
}
