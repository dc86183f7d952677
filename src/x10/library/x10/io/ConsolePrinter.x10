package x10.io;

import x10.compiler.Machine;

/** Never looks at what it prints, so that the machine can tell that printed values do not matter. */
public final class ConsolePrinter extends Printer implements Unserializable {
    def this() { super(null); }

    public def write(text:String):void { Machine.print(text); }
    public def write(byte:Byte):void { write([byte], 0, 1); }
    public def write(bytes:Rail[Byte], offset:Long, count:Long):void { write(new String(bytes, offset, count)); }
    public def flush():void { }
    public def close():void { }

    public def print(text:String):void { Machine.print(text); }
    public def print(x:Any):void { Machine.print("" + x); }
    public def print(x:Boolean):void { Machine.print("" + x); }
    public def print(x:Char):void { Machine.print("" + x); }
    public def print(x:Int):void { Machine.print("" + x); }
    public def print(x:Long):void { Machine.print("" + x); }
    public def print(x:Float):void { Machine.print("" + x); }
    public def print(x:Double):void { Machine.print("" + x); }

    public def println():void { Machine.print("\n"); }
    public def println(text:String):void { Machine.print(text + "\n"); }
    public def println(x:Any):void { Machine.print(x + "\n"); }
    public def println(x:Boolean):void { Machine.print(x + "\n"); }
    public def println(x:Char):void { Machine.print(x + "\n"); }
    public def println(x:Int):void { Machine.print(x + "\n"); }
    public def println(x:Long):void { Machine.print(x + "\n"); }
    public def println(x:Float):void { Machine.print(x + "\n"); }
    public def println(x:Double):void { Machine.print(x + "\n"); }
}
