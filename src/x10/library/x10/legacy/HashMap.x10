package x10.legacy;

import x10.util.Box;
import x10.util.Set;

/** x10.util.HashMap before X10 2.5. */
@Before("2.5.0") @StandsIn("x10.util")
public class HashMap[K, V] implements Map[K, V] {
    private val inner:x10.util.HashMap[K, V];

    public def this() { this(0); }
    public def this(capacity:Long) { inner = new x10.util.HashMap[K, V](capacity); }

    public def size():Long = inner.size();
    public def containsKey(key:K):Boolean = inner.containsKey(key);
    public def get(key:K):Box[V] = inner.containsKey(key) ? new Box[V](inner.get(key)) : null;
    public operator this(key:K):Box[V] = get(key);
    public def getOrElse(key:K, fallback:V):V = inner.getOrElse(key, fallback);
    public def getOrThrow(key:K):V = inner.getOrThrow(key);
    public def keySet():Set[K] = inner.keySet();
    public def entries():Set[Map.Entry[K, V]] = inner.entries();
    public def clear():void { inner.clear(); }

    public def put(key:K, value:V):Box[V] {
        val old = get(key);
        inner.put(key, value);
        return old;
    }

    public def remove(key:K):Box[V] {
        val old = get(key);
        inner.delete(key);
        return old;
    }
}
