package x10.legacy;

import x10.util.Box;
import x10.util.Set;

/** x10.util.Map before X10 2.5: a value comes in a box, and a missing one is null. */
@Before("2.5.0") @StandsIn("x10.util")
public interface Map[K, V] {
    public static type Entry[K, V] = x10.util.Map.Entry[K, V];

    def containsKey(key:K):Boolean;
    def get(key:K):Box[V];
    def getOrElse(key:K, fallback:V):V;
    def getOrThrow(key:K):V;
    def put(key:K, value:V):Box[V];
    def remove(key:K):Box[V];
    def clear():void;
    def keySet():Set[K];
    def entries():Set[Entry[K, V]];
}
