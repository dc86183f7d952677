package x10.util;

import x10.io.CustomSerialization;
import x10.io.Deserializer;
import x10.io.Serializer;
import x10.legacy.Serial;
import x10.legacy.Serialized;

/** Linear probing. It hashes and grows when X10's map does, so that both iterate in the same order. */
public class HashMap[K, V] implements Map[K, V], CustomSerialization {
    private var slots:Rail[Slot[K, V]];
    private var live:Long = 0;
    /** Removed keys keep their slots until the table grows. */
    private var taken:Long = 0;
    /** Replaced at each change of the keys, for iterators to notice. A counter would make states infinite. */
    private var edition:Empty = null;
    /** Whether a key was put far from its home. The table then grew at the next `put`. */
    @Before("2.4.0") private var isCrowded:Boolean = false;

    public def this() { this(0); }
    public def this(capacity:Long) { slots = new Rail[Slot[K, V]](Math.nextPowerOf2(Math.max(capacity, 4))); }

    public def this(source:Deserializer) {
        this();
        for (var left:Long = source.readAny() as Long; left > 0; left--) {
            store(source.readAny() as K, source.readAny() as V);
        }
    }

    public def serialize(target:Serializer):void {
        target.writeAny(live);
        for (slot in slots) {
            if (slot == null || !slot.isLive) continue;
            target.writeAny(slot.key);
            target.writeAny(slot.value);
        }
    }

    @Before("2.4.0") public def this(source:Serialized) {
        this();
        for (entry in Serial.value(source) as Rail[Pair[K, V]]) store(entry.first, entry.second);
    }

    @Before("2.4.0") public def serialize():Serialized {
        val walk = new Walk[K, V](this);
        return Serial.of(new Rail[Pair[K, V]](live, (Long) => {
            val slot = walk.next();
            return Pair[K, V](slot.key, slot.value);
        }));
    }

    @Since("2.5.0") private def found(value:V):V = value;
    @Since("2.5.0") private def missing():V = Zero.get[V]();
    @Before("2.5.0") private def found(value:V):Box[V] = new Box[V](value);
    @Before("2.5.0") private def missing():Box[V] = null;

    public def size():Long = live;
    public def containsKey(key:K):Boolean = lookUp(key) != null;
    public operator this(key:K):Map.Found[V] = get(key);
    @Since("2.5.0") public operator this(key:K)=(value:V):V = store(key, value);

    // A subclass that overrides one of these, say to make it atomic, does not change the others.
    public def put(key:K, value:V):Map.Found[V] = store(key, value);
    public def rehash():void { grow(); }

    public def get(key:K):Map.Found[V] {
        val slot = lookUp(key);
        return slot == null ? missing() : found(slot.value);
    }

    public def getOrElse(key:K, fallback:V):V {
        val slot = lookUp(key);
        return slot == null ? fallback : slot.value;
    }

    public def getOrThrow(key:K):V {
        val slot = lookUp(key);
        if (slot == null) throw new NoSuchElementException("Not found: " + key);
        return slot.value;
    }

    /** Returns the value that the key had. */
    private def store(key:K, value:V):Map.Found[V] {
        @Before("2.4.0") if (taken == slots.size || (isCrowded && 2 * taken >= slots.size)) grow();
        val hash:Long = hashOf(key);
        val distance = probe(key, hash);
        val slot = slots(indexAt(hash, distance));
        if (slot == null) {
            slots(indexAt(hash, distance)) = new Slot[K, V](key, hash, value);
            edition = new Empty();
            live++;
            taken++;
            @Since("2.4.0") if (taken == slots.size || (distance >= 3 && 2 * taken >= slots.size)) grow();
            @Before("2.4.0") if (distance >= 3) isCrowded = true;
            return missing();
        }
        val old = slot.exchange(value);
        if (slot.isLive) return found(old);
        slot.isLive = true;
        live++;
        return missing();
    }

    public def remove(key:K):Map.Found[V] {
        val slot = evict(key);
        return slot == null ? missing() : found(slot.exchange(Zero.get[V]()));
    }

    public def delete(key:K):Boolean {
        val slot = evict(key);
        if (slot != null) slot.value = Zero.get[V]();
        return slot != null;
    }

    public def clear():void {
        edition = new Empty();
        slots = new Rail[Slot[K, V]](4);
        live = 0;
        taken = 0;
        @Before("2.4.0") isCrowded = false;
    }

    private def grow():void {
        val old = slots;
        edition = new Empty();
        slots = new Rail[Slot[K, V]](2 * old.size);
        taken = live;
        @Before("2.4.0") isCrowded = false;
        for (slot in old) {
            if (slot != null && slot.isLive) slots(indexAt(slot.hash, probe(slot.key, slot.hash))) = slot;
        }
    }

    /** As in X10, an override changes where keys are looked for, and not where they are put. */
    protected def hash(key:K):Int = hashOf(key);
    private def hashOf(key:K):Int = 17n * key.hashCode();
    private def indexAt(hash:Long, distance:Long):Long = (hash + distance) & (slots.size - 1);

    /** How far from its home `key` lies, or would be put. Only before X10 2.4 can the table be full. */
    private def probe(key:K, hash:Long):Long {
        for (var distance:Long = 0; ; distance++) {
            @Before("2.4.0") if (distance == slots.size) return -1;
            val slot = slots(indexAt(hash, distance));
            if (slot == null || (slot.hash == hash && key.equals(slot.key as Any))) return distance;
        }
    }

    private def lookUp(key:K):Slot[K, V] {
        if (live == 0) return null;
        val code:Long = hash(key);
        val distance = probe(key, code);
        @Before("2.4.0") if (distance < 0) return null;
        val slot = slots(indexAt(code, distance));
        return slot != null && slot.isLive ? slot : null;
    }

    private def evict(key:K):Slot[K, V] {
        edition = new Empty();
        val slot = lookUp(key);
        if (slot != null) {
            slot.isLive = false;
            live--;
        }
        return slot;
    }

    public def keySet():Set[K] = new View[K, V, K](this, (slot:Slot[K, V]) => slot.key, (key:K) => containsKey(key));
    public def entries():Set[Map.Entry[K, V]] =
        new View[K, V, Map.Entry[K, V]](this, (slot:Slot[K, V]) => slot as Map.Entry[K, V], null);

    private static final class Slot[K, V] implements Map.Entry[K, V] {
        val key:K;
        val hash:Long;
        var value:V;
        var isLive:Boolean = true;

        def this(key:K, hash:Long, value:V) {
            this.key = key;
            this.hash = hash;
            this.value = value;
        }

        public def getKey():K = key;
        public def getValue():V = value;
        public def setValue(value:V):void { this.value = value; }

        def exchange(update:V):V {
            val old = value;
            value = update;
            return old;
        }
    }

    /** The keys or the entries, which can only be read. */
    private static final class View[K, V, T] extends AbstractCollection[T] implements Set[T] {
        private val map:HashMap[K, V];
        private val element:(Slot[K, V])=>T;
        private val test:(T)=>Boolean;

        def this(map:HashMap[K, V], element:(Slot[K, V])=>T, test:(T)=>Boolean) {
            this.map = map;
            this.element = element;
            this.test = test;
        }

        public def size():Long = map.size();
        public def iterator():Iterator[T] = new MapIterator[Slot[K, V], T](new Walk[K, V](map), element);
        public def add(value:T):Boolean { throw new UnsupportedOperationException(); }
        public def remove(value:T):Boolean { throw new UnsupportedOperationException(); }
        public def clone():Collection[T] { throw new UnsupportedOperationException(); }

        public def contains(value:T):Boolean {
            if (test == null) throw new UnsupportedOperationException();
            return test(value);
        }
    }

    private static final class Walk[K, V] implements Iterator[Slot[K, V]] {
        private val map:HashMap[K, V];
        private val edition:Empty;
        private var index:Long = -1;

        def this(map:HashMap[K, V]) {
            this.map = map;
            edition = map.edition;
            skip();
        }

        public def hasNext():Boolean = index < map.slots.size;

        public def next():Slot[K, V] {
            if (map.edition != edition) throw new Exception("the map was changed while it was being iterated");
            val slot = map.slots(index);
            skip();
            return slot;
        }

        private def skip():void {
            do index++; while (hasNext() && (map.slots(index) == null || !map.slots(index).isLive));
        }
    }
}
