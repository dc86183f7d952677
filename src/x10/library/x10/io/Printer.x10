package x10.io;

/** Printing takes a lock, so activities may share a printer. */
public class Printer extends Writer {
    private val target:Writer;
    private val lock:x10.util.concurrent.Lock;

    public def this(target:Writer) {
        this.target = target;
        lock = target == null ? null : new x10.util.concurrent.Lock();
    }

    public def write(text:String):void { target.write(text); }
    public def write(byte:Byte):void { write([byte], 0, 1); }
    public def write(bytes:Rail[Byte], offset:Long, count:Long):void { write(new String(bytes, offset, count)); }
    public def flush():void { target.flush(); }
    public def close():void { target.close(); }

    public def print(text:String):void {
        lock.lock();
        try {
            write("" + text);
        } finally {
            lock.unlock();
        }
    }

    public def print(x:Any):void { print("" + x); }
    public def println():void { print("\n"); }
    public def println(x:Any):void { print(x + "\n"); }

    public def printf(format:String):void { printfRail(format, new Rail[Any]()); }
    public def printf(format:String, a:Any):void { printfRail(format, [a]); }
    public def printf(format:String, a:Any, b:Any):void { printfRail(format, [a, b]); }
    public def printf(format:String, a:Any, b:Any, c:Any):void { printfRail(format, [a, b, c]); }
    public def printf(format:String, a:Any, b:Any, c:Any, d:Any):void { printfRail(format, [a, b, c, d]); }
    public def printf(format:String, a:Any, b:Any, c:Any, d:Any, e:Any):void { printfRail(format, [a, b, c, d, e]); }

    public def printf(format:String, a:Any, b:Any, c:Any, d:Any, e:Any, f:Any):void {
        printfRail(format, [a, b, c, d, e, f]);
    }

    public def printf(format:String, arguments:Rail[Any]):void { printfRail(format, arguments); }
    public def printfRail(format:String, arguments:Rail[Any]):void { print(String.format(format, arguments)); }
}
