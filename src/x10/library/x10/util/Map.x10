package x10.util;

/** A missing value is the zero of its type. */
public interface Map[K, V] {
    def size():Long;
    def containsKey(key:K):Boolean;
    def get(key:K):V;
    def getOrElse(key:K, fallback:V):V;
    def getOrThrow(key:K):V;
    operator this(key:K):V;
    def keySet():Set[K];
    def entries():Set[Entry[K, V]];
    def put(key:K, value:V):V;
    operator this(key:K)=(value:V):V;
    def remove(key:K):V;
    def delete(key:K):Boolean;
    def clear():void;

    public static interface Entry[K, V] {
        def getKey():K;
        def getValue():V;
        def setValue(value:V):void;
    }
}
