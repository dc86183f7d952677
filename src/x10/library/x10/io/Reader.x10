package x10.io;

public abstract class Reader {
    /** Throws an EOFException at the end. */
    public abstract def read():Byte;
    public abstract def available():Long;
    public abstract def skip(count:Long):void;
    public abstract def mark(limit:Long):void;
    public abstract def reset():void;
    public abstract def markSupported():Boolean;
    public abstract def close():void;

    public def read(bytes:Rail[Byte], offset:Long, count:Long):void { read[Byte](Marshal.BYTE, bytes, offset, count); }

    public def readBoolean():Boolean = Marshal.BOOLEAN.read(this);
    public def readByte():Byte = Marshal.BYTE.read(this);
    public def readUByte():UByte = Marshal.UBYTE.read(this);
    public def readChar():Char = Marshal.CHAR.read(this);
    public def readShort():Short = Marshal.SHORT.read(this);
    public def readUShort():UShort = Marshal.USHORT.read(this);
    public def readInt():Int = Marshal.INT.read(this);
    public def readUInt():UInt = Marshal.UINT.read(this);
    public def readLong():Long = Marshal.LONG.read(this);
    public def readULong():ULong = Marshal.ULONG.read(this);
    public def readFloat():Float = Marshal.FLOAT.read(this);
    public def readDouble():Double = Marshal.DOUBLE.read(this);
    public def readLine():String = Marshal.LINE.read(this);

    public final def read[T](marshal:Marshal[T]):T = marshal.read(this);
    public final def read[T](marshal:Marshal[T], target:Rail[T]):void { read[T](marshal, target, 0, target.size); }

    public final def read[T](marshal:Marshal[T], target:Rail[T], offset:Long, count:Long):void {
        for (var i:Long = 0; i < count; i++) target(offset + i) = marshal.read(this);
    }

    public def lines():ReaderIterator[String] = new ReaderIterator[String](Marshal.LINE, this);
    public def chars():ReaderIterator[Char] = new ReaderIterator[Char](Marshal.CHAR, this);
    public def bytes():ReaderIterator[Byte] = new ReaderIterator[Byte](Marshal.BYTE, this);
}
