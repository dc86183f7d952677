package x10.io;

import x10.compiler.Machine;

public final class Deserializer implements Unserializable {
    private val source:Serializer;
    private var next:Long;

    public def this(source:Serializer) {
        // Both would give the same objects, where X10 makes new ones.
        if (source.hasReader) Machine.unsupportedValue[Any]("a second Deserializer for one Serializer");
        source.hasReader = true;
        this.source = source;
    }

    def isAtEnd():Boolean = next == source.count;

    public def readAny():Any {
        if (isAtEnd()) throw new SerializationException("all the values have been read");
        return source.values(next++);
    }
}
