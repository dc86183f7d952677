package x10.io;

import x10.util.RailBuilder;

@Before("2.2.0") public class ByteRailWriter extends ByteWriter[Rail[Byte]] {
    public def this() { super(new RailBuilder[Byte]()); }

    public def toRail():Rail[Byte] = result();
}
