package x10.util;

public interface Map[K, V] {
    /** A missing value is the zero of its type. Before X10 2.5 a value came in a box, and a missing one was null. */
    @Since("2.5.0") static type Found[V] = V;
    @Before("2.5.0") static type Found[V] = Box[V];

    @Since("2.4.0") def size():Long;
    def containsKey(key:K):Boolean;
    def get(key:K):Found[V];
    def getOrElse(key:K, fallback:V):V;
    def getOrThrow(key:K):V;
    @Since("2.5.0") operator this(key:K):V;
    def keySet():Set[K];
    def entries():Set[Entry[K, V]];

    def put(key:K, value:V):Found[V];
    @Since("2.5.0") operator this(key:K)=(value:V):V;
    def remove(key:K):Found[V];
    @Since("2.5.0") def delete(key:K):Boolean;
    def clear():void;

    public static interface Entry[K, V] {
        def getKey():K;
        def getValue():V;
        def setValue(value:V):void;
    }
}
