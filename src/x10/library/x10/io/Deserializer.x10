package x10.io;

public final class Deserializer implements Unserializable {
    private val source:Serializer;
    private var next:Long;

    public def this(source:Serializer) { this.source = source; }

    public def readAny():Any {
        if (next == source.count) throw new SerializationException("all the values have been read");
        return source.values(next++);
    }
}
