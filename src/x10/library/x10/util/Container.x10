package x10.util;

public interface Container[T] extends Iterable[T] {
    def size():Long;
    def isEmpty():Boolean;
    def contains(value:T):Boolean;
    def containsAll(values:Container[T]):Boolean;
    def clone():Container[T];
    @Before("2.2.0") def toRail():Rail[T];
}
