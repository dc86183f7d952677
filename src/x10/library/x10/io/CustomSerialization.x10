package x10.io;

public interface CustomSerialization {
    def serialize(target:Serializer):void;
}
