package x10.io;

import x10.util.concurrent.Lock;

/** Since X10 2.1.1 printing takes a lock, so activities may share a printer. */
public class Printer extends FilterWriter {
    private val lock:Lock;

    public def this(target:Writer) {
        super(target);
        lock = target == null ? null : new Lock();
    }

    @Before("2.4.1") public def write(text:String):void {
        if (typeName().startsWith("x10.io.")) inner().write(text);
        else super.write(text);
    }

    public def flush():void {
        try { super.flush(); } catch (IOException) { }
    }

    public def close():void {
        try { super.close(); } catch (IOException) { }
    }

    public def print(text:String):void {
        @Since("2.1.1") lock.lock();
        try {
            write("" + text);
        } finally {
            @Since("2.1.1") lock.unlock();
        }
    }

    public def print(x:Any):void { print("" + x); }
    public def println():void { print("\n"); }
    public def println(x:Any):void { print(x + "\n"); }
    @Before("2.3.0") public def println(text:String):void { print(text + "\n"); }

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
    public def printfArray(format:String, arguments:Rail[Any]):void { printfRail(format, arguments); }
}
