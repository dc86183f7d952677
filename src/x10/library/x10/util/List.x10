package x10.util;

public interface List[T] extends Collection[T], Indexed[T], Settable[Long, T] {
    def getFirst():T;
    def getLast():T;
    def indexOf(value:T):Long;
    def indexOf(from:Long, value:T):Long;
    def lastIndexOf(value:T):Long;
    def lastIndexOf(from:Long, value:T):Long;
    @Since("2.4.0") def indices():List[Long];
    @Before("2.4.0") def indices():List[Int];
    def subList(start:Long, end:Long):List[T];
    def iterator():ListIterator[T];
    def iteratorFrom(index:Long):ListIterator[T];
    def addBefore(index:Long, value:T):void;
    def removeAt(index:Long):T;
    def removeFirst():T;
    def removeLast():T;
    def reverse():void;
    def sort(){T <: Comparable[T]}:void;
    def sort(order:(T, T)=>Int):void;
}
