package x10.io;

import x10.util.Builder;

/** All its copies write to the place where it was made. */
@Before("2.2.0") public class ByteWriter[T] {
    private val builder:GlobalRef[Builder[Byte, T]];

    public def this(builder:Builder[Byte, T]) { this.builder = GlobalRef[Builder[Byte, T]](builder); }

    public def write(byte:Byte):void { builder.evalAtHome[Boolean]((it:Builder[Byte, T]) => it.add(byte) != null); }
    public def result():T = builder.evalAtHome[T]((it:Builder[Byte, T]) => it.result());
    public def size():Long { throw new UnsupportedOperationException(); }
    public def flush():void { }
    public def close():void { }
}
