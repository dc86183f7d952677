package x10.io;

import x10.util.StringBuilder;

/** All its copies write to the place where it was made. */
@Before("2.2.0") public class GlobalStringWriter extends Writer {
    private val text:GlobalRef[StringBuilder] = GlobalRef[StringBuilder](new StringBuilder());

    public def write(byte:Byte):void {
        val root = text;
        at (root.home) { root().add(byte as Char); }
    }

    public def size():Int = result().length();
    public def result():String = text.evalAtHome[String]((builder:StringBuilder) => builder.result());
    public def flush():void { }
    public def close():void { }
}
