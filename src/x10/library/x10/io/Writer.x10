package x10.io;

public abstract class Writer {
    public abstract def write(byte:Byte):void;
    public abstract def flush():void;
    public abstract def close():void;

    public def write(text:String):void { write(text.bytes()); }
    public def write(bytes:Rail[Byte]):void { write(bytes, 0, bytes.size); }

    public def write(bytes:Rail[Byte], offset:Long, count:Long):void {
        for (var i:Long = 0; i < count; i++) write(bytes(offset + i));
    }

    public def writeBoolean(value:Boolean):void { Marshal.BOOLEAN.write(this, value); }
    public def writeByte(value:Byte):void { Marshal.BYTE.write(this, value); }
    public def writeUByte(value:UByte):void { Marshal.UBYTE.write(this, value); }
    public def writeChar(value:Char):void { Marshal.CHAR.write(this, value); }
    public def writeShort(value:Short):void { Marshal.SHORT.write(this, value); }
    public def writeUShort(value:UShort):void { Marshal.USHORT.write(this, value); }
    public def writeInt(value:Int):void { Marshal.INT.write(this, value); }
    public def writeUInt(value:UInt):void { Marshal.UINT.write(this, value); }
    public def writeLong(value:Long):void { Marshal.LONG.write(this, value); }
    public def writeULong(value:ULong):void { Marshal.ULONG.write(this, value); }
    public def writeFloat(value:Float):void { Marshal.FLOAT.write(this, value); }
    public def writeDouble(value:Double):void { Marshal.DOUBLE.write(this, value); }
    public final def write[T](marshal:Marshal[T], value:T):void { marshal.write(this, value); }
}
