package x10.util;

/** A Boolean result says whether the collection changed. */
public interface Collection[T] extends Container[T] {
    def add(value:T):Boolean;
    def addAll(values:Container[T]):Boolean;
    def addAllWhere(values:Container[T], test:(T)=>Boolean):Boolean;
    def remove(value:T):Boolean;
    def removeAll(values:Container[T]):Boolean;
    def removeAllWhere(test:(T)=>Boolean):Boolean;
    def retainAll(values:Container[T]):Boolean;
    def clear():void;
    def clone():Collection[T];
}
