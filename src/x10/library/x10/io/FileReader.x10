package x10.io;

public class FileReader extends Reader implements Unserializable {
    private val path:String;
    private val size:Long;
    private var position:Long = 0;
    private var isOpen:Boolean = true;

    public def this(file:File) {
        if (!file.isFile()) throw new FileNotFoundException(file.getPath());
        path = file.getPath();
        size = file.size();
    }

    public def offset():Long = position;
    public def available():Long = size - position;
    public def skip(count:Long):void { position = Math.min(position + Math.max(count, 0), size); }
    public def close():void { isOpen = false; }

    public def read():Byte {
        checkReadable();
        return byteAt(path, position++);
    }

    public def readLine():String {
        checkReadable();
        val encoded = lineAt(path, position);
        skip(encoded.length() + 1);
        return encoded.decodeUtf8();
    }

    private def checkReadable():void {
        if (!isOpen) throw new IOException("Stream Closed");
        if (position == size) throw new EOFException();
    }

    @Native("file_byte") private static native def byteAt(path:String, position:Long):Byte;
    @Native("file_line") private static native def lineAt(path:String, position:Long):String;
}
