package x10.lang;

public interface Iterator[T] {
    def hasNext():Boolean;
    def next():T;
}
