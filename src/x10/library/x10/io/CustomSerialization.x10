package x10.io;

/** The copy is made by a constructor that takes a Deserializer, or before X10 2.4 the result of `serialize`. */
public interface CustomSerialization {
    @Since("2.4.0") def serialize(target:Serializer):void;
    @Since("2.1.1") @Before("2.4.0") def serialize():SerialData;
    @Before("2.1.1") def serialize():Any;
}
