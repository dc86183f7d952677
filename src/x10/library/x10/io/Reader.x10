package x10.io;

import x10.util.GrowableRail;

public abstract class Reader {
    /** Throws an EOFException at the end. */
    public abstract def read():Byte;
    public abstract def available():Long;
    public abstract def close():void;

    public def readByte():Byte = read();
    public def readChar():Char = read() as Char;

    public def read(bytes:Rail[Byte], offset:Long, count:Long):void {
        for (i in 0..(count - 1)) bytes(offset + i) = read();
    }

    /** The text up to the next line feed. */
    public def readLine():String {
        val line = new GrowableRail[Byte]();
        try {
            for (var byte:Byte = read(); byte != 10y; byte = read()) line.add(byte);
        } catch (end:IOException) {
            if (line.isEmpty()) throw end;
        }
        return new String(line);
    }

    public def lines():ReaderIterator[String] = new ReaderIterator[String](() => readLine());
    public def chars():ReaderIterator[Char] = new ReaderIterator[Char](() => readChar());
    public def bytes():ReaderIterator[Byte] = new ReaderIterator[Byte](() => read());
}
