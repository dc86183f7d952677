package x10.util;

public interface ListIterator[T] extends CollectionIterator[T] {
    def hasPrevious():Boolean;
    def previous():T;
    def previousIndex():Long;
    def nextIndex():Long;
    def add(value:T):void;
    def set(value:T):void;
}
