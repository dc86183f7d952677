package x10.io;

import x10.util.GrowableRail;

/** Numbers have their high bytes first, and text is UTF-8. */
public interface Marshal[T] {
    def read(reader:Reader):T;
    def write(writer:Writer, value:T):void;

    @Inline public static val BOOLEAN:BooleanMarshal = new BooleanMarshal();
    @Inline public static val BYTE:ByteMarshal = new ByteMarshal();
    @Inline public static val UBYTE:UByteMarshal = new UByteMarshal();
    @Inline public static val CHAR:CharMarshal = new CharMarshal();
    @Inline public static val SHORT:ShortMarshal = new ShortMarshal();
    @Inline public static val USHORT:UShortMarshal = new UShortMarshal();
    @Inline public static val INT:IntMarshal = new IntMarshal();
    @Inline public static val UINT:UIntMarshal = new UIntMarshal();
    @Inline public static val LONG:LongMarshal = new LongMarshal();
    @Inline public static val ULONG:ULongMarshal = new ULongMarshal();
    @Inline public static val FLOAT:FloatMarshal = new FloatMarshal();
    @Inline public static val DOUBLE:DoubleMarshal = new DoubleMarshal();
    @Inline public static val LINE:LineMarshal = new LineMarshal();

    /** As in X10, what it writes is read back as the opposite. */
    public static class BooleanMarshal implements Marshal[Boolean] {
        public def read(reader:Reader):Boolean = reader.read() != 0y;
        public def write(writer:Writer, value:Boolean):void { writer.write(value ? 0y : 1y); }
    }

    public static class ByteMarshal implements Marshal[Byte] {
        public def read(reader:Reader):Byte = reader.read();
        public def write(writer:Writer, value:Byte):void { writer.write(value); }
    }

    public static class UByteMarshal implements Marshal[UByte] {
        public def read(reader:Reader):UByte = reader.readByte() as UByte;
        public def write(writer:Writer, value:UByte):void { writer.write(value as Byte); }
    }

    public static class ShortMarshal implements Marshal[Short] {
        public def read(reader:Reader):Short = Bytes.read(reader, 2) as Short;
        public def write(writer:Writer, value:Short):void { Bytes.write(writer, value, 2); }
    }

    public static class UShortMarshal implements Marshal[UShort] {
        public def read(reader:Reader):UShort = reader.readShort() as UShort;
        public def write(writer:Writer, value:UShort):void { writer.writeShort(value as Short); }
    }

    public static class IntMarshal implements Marshal[Int] {
        public def read(reader:Reader):Int = Bytes.read(reader, 4) as Int;
        public def write(writer:Writer, value:Int):void { Bytes.write(writer, value, 4); }
    }

    public static class UIntMarshal implements Marshal[UInt] {
        public def read(reader:Reader):UInt = reader.readInt() as UInt;
        public def write(writer:Writer, value:UInt):void { writer.writeInt(value as Int); }
    }

    public static class LongMarshal implements Marshal[Long] {
        public def read(reader:Reader):Long = Bytes.read(reader, 8);
        public def write(writer:Writer, value:Long):void { Bytes.write(writer, value, 8); }
    }

    public static class ULongMarshal implements Marshal[ULong] {
        public def read(reader:Reader):ULong = reader.readLong() as ULong;
        public def write(writer:Writer, value:ULong):void { writer.writeLong(value as Long); }
    }

    public static class FloatMarshal implements Marshal[Float] {
        public def read(reader:Reader):Float = Float.fromIntBits(INT.read(reader));
        public def write(writer:Writer, value:Float):void { INT.write(writer, value.toIntBits()); }
    }

    public static class DoubleMarshal implements Marshal[Double] {
        public def read(reader:Reader):Double = Double.fromLongBits(LONG.read(reader));
        public def write(writer:Writer, value:Double):void { LONG.write(writer, value.toLongBits()); }
    }

    public static class CharMarshal implements Marshal[Char] {
        public def read(reader:Reader):Char {
            val first = reader.read();
            if (first == -1y) throw new EOFException();
            val length = (~(first as Int << 24)).numberOfLeadingZeros();
            if (length < 2n || length > 4n) return Char.chr(first);
            var code:Int = first & (0x7fn >> length);
            for (var i:Int = 1n; i < length; i++) code = code << 6 | (reader.read() & 0x3fn);
            return Char.chr(code);
        }

        public def write(writer:Writer, value:Char):void {
            val code = value.ord();
            val following = code < 0x80n ? 0 : code < 0x800n ? 1 : 2;
            writer.write((following == 0 ? code : (0xff80n >> following) | (code >> 6 * following)) as Byte);
            for (var i:Long = following - 1; i >= 0; i--) writer.write((0x80n | ((code >> 6 * i) & 0x3fn)) as Byte);
        }
    }

    public static class LineMarshal implements Marshal[String] {
        public def write(writer:Writer, value:String):void { writer.write(value.bytes()); }

        public def read(reader:Reader):String {
            val line = new GrowableRail[Byte]();
            try {
                for (var byte:Byte = reader.read(); byte != 10y; byte = reader.read()) line.add(byte);
                @Before("2.2.0") line.add(10y);
            } catch (end:IOException) {
                @Before("2.2.0") line.clear();
                if (line.isEmpty()) throw end;
            }
            return new String(line);
        }
    }

    static final class Bytes {
        static def read(reader:Reader, count:Long):Long {
            var bits:Long = 0;
            for (var i:Long = 0; i < count; i++) bits = bits << 8 | (reader.read() & 0xff);
            return bits;
        }

        static def write(writer:Writer, bits:Long, count:Long):void {
            for (var i:Long = count - 1; i >= 0; i--) writer.write((bits >> 8 * i) as Byte);
        }
    }
}
