package x10.io;

public abstract class Writer {
    public abstract def write(byte:Byte):void;
    public abstract def write(text:String):void;
    public abstract def write(bytes:Rail[Byte], offset:Long, count:Long):void;
    public abstract def flush():void;
    public abstract def close():void;

    public def write(bytes:Rail[Byte]):void { write(bytes, 0, bytes.size); }
    public def writeByte(byte:Byte):void { write(byte); }
}
