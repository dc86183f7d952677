package java.util.concurrent;

import java.io.Serializable;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.Bins.Node;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import x10mc.Machine;

public class ConcurrentHashMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V>, Serializable {
    private static final int USUAL_LENGTH = 16;
    /** A larger table would be a large part of every state. */
    private static final int LONGEST_AT_FIRST = 1 << 12;
    private static final float USUAL_LOAD = 0.75f;
    private static final int TRAITS = Spliterator.CONCURRENT | Spliterator.NONNULL;

    private final Bins<K, V> bins;

    public ConcurrentHashMap() {
        bins = new Bins<>(USUAL_LENGTH);
    }

    public ConcurrentHashMap(int capacity) {
        this(capacity, USUAL_LOAD, 1);
    }

    public ConcurrentHashMap(int capacity, float load) {
        this(capacity, load, 1);
    }

    public ConcurrentHashMap(int capacity, float load, int writers) {
        if (!(load > 0) || capacity < 0 || writers <= 0) {
            throw new IllegalArgumentException();
        }
        long wanted = (long) (1.0 + Math.max(capacity, writers) / load);
        int length = 1;
        while (length < wanted && length < LONGEST_AT_FIRST) {
            length *= 2;
        }
        bins = new Bins<>(length);
    }

    public ConcurrentHashMap(Map<? extends K, ? extends V> entries) {
        this();
        putAll(entries);
    }

    public static <K> KeySetView<K, Boolean> newKeySet() {
        return new KeySetView<>(new ConcurrentHashMap<>(), Boolean.TRUE);
    }

    public static <K> KeySetView<K, Boolean> newKeySet(int capacity) {
        return new KeySetView<>(new ConcurrentHashMap<>(capacity), Boolean.TRUE);
    }

    @Override
    public int size() {
        return bins.size();
    }

    public long mappingCount() {
        return bins.size();
    }

    @Override
    public boolean isEmpty() {
        return bins.size() == 0;
    }

    @Override
    public V get(Object key) {
        Node<K, V> node = bins.find(key, Bins.hashOf(key), false);
        V value = node == null ? null : node.value;
        Machine.exit();
        return value;
    }

    @Override
    public V getOrDefault(Object key, V fallback) {
        V value = get(key);
        return value == null ? fallback : value;
    }

    @Override
    public boolean containsKey(Object key) {
        return get(key) != null;
    }

    @Override
    public boolean containsValue(Object wanted) {
        Objects.requireNonNull(wanted);
        for (Bins<K, V>.Cursor cursor = bins.new Cursor(); cursor.hasNext();) {
            cursor.advance();
            if (cursor.value == wanted || wanted.equals(cursor.value)) {
                return true;
            }
        }
        return false;
    }

    public boolean contains(Object value) {
        return containsValue(value);
    }

    /** Gives the old value. */
    private V write(K key, V value, boolean ifAbsent, boolean ifPresent) {
        int hash = Bins.hashOf(key);
        Node<K, V> node = bins.find(key, hash, true, !ifPresent);
        V old = node == null ? null : node.value;
        if (node == null ? ifAbsent : ifPresent) {
            bins.store(node, key, hash, value);
        } else {
            Machine.exit();
        }
        return old;
    }

    @Override
    public V put(K key, V value) {
        return write(key, Objects.requireNonNull(value), true, true);
    }

    @Override
    public V putIfAbsent(K key, V value) {
        return write(key, Objects.requireNonNull(value), true, false);
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> entries) {
        bins.expect(entries.size());
        for (Map.Entry<? extends K, ? extends V> entry : entries.entrySet()) {
            write(entry.getKey(), Objects.requireNonNull(entry.getValue()), true, true);
        }
    }

    @Override
    public V replace(K key, V value) {
        return write(key, Objects.requireNonNull(value), false, true);
    }

    @Override
    @SuppressWarnings("unchecked")
    public V remove(Object key) {
        return write((K) key, null, false, true);
    }

    private boolean swaps(Object key, Object expected, V update) {
        int hash = Bins.hashOf(key);
        Object equal = expected;
        while (true) {
            Node<K, V> node = bins.find(key, hash, true);
            V old = node == null ? null : node.value;
            if (old == expected || old == equal) {
                bins.store(node, null, hash, update);
                return true;
            }
            Machine.exit();
            if (old == null || !expected.equals(old)) {
                return false;
            }
            equal = old;
        }
    }

    @Override
    public boolean remove(Object key, Object expected) {
        Objects.requireNonNull(key);
        return expected != null && swaps(key, expected, null);
    }

    @Override
    public boolean replace(K key, V expected, V update) {
        return swaps(key, Objects.requireNonNull(expected), Objects.requireNonNull(update));
    }

    @Override
    public void clear() {
        bins.clear();
    }

    /** Starts inside the step that found the node. */
    private V recompute(Node<K, V> node, K key, int hash, BiFunction<? super K, ? super V, ? extends V> function) {
        V old = node == null ? null : node.value;
        bins.lock(hash);
        V value;
        try {
            value = function.apply(key, old);
        } catch (Throwable failure) {
            bins.unlock(hash);
            Machine.exit();
            throw failure;
        }
        bins.unlock(hash);
        bins.store(node, key, hash, value);
        return value;
    }

    @Override
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function);
        int hash = Bins.hashOf(key);
        return recompute(bins.find(key, hash, true), key, hash, function);
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        Objects.requireNonNull(function);
        int hash = Bins.hashOf(key);
        BiFunction<K, V, V> ofKey = (same, absent) -> function.apply(same);
        Node<K, V> node = bins.find(key, hash, true, true);
        if (node == null) {
            return recompute(null, key, hash, ofKey);
        }
        V value = node.value;
        Machine.exit();
        return value;
    }

    @Override
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function);
        int hash = Bins.hashOf(key);
        Node<K, V> node = bins.find(key, hash, true);
        if (node != null) {
            return recompute(node, key, hash, function);
        }
        Machine.exit();
        return null;
    }

    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        Objects.requireNonNull(value);
        Objects.requireNonNull(function);
        int hash = Bins.hashOf(key);
        BiFunction<K, V, V> withOld = (same, old) -> function.apply(old, value);
        Node<K, V> node = bins.find(key, hash, true);
        if (node != null) {
            return recompute(node, key, hash, withOld);
        }
        bins.store(null, key, hash, value);
        return value;
    }

    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        Objects.requireNonNull(action);
        for (Bins<K, V>.Cursor cursor = bins.new Cursor(); cursor.hasNext();) {
            cursor.advance();
            action.accept(cursor.key, cursor.value);
        }
    }

    private boolean removeEntries(Predicate<? super Map.Entry<K, V>> test) {
        boolean hasRemoved = false;
        for (Map.Entry<K, V> entry : new EntrySetView()) {
            hasRemoved |= test.test(entry) && swaps(entry.getKey(), entry.getValue(), null);
        }
        return hasRemoved;
    }

    @Override
    public KeySetView<K, V> keySet() {
        return new KeySetView<>(this, null);
    }

    public KeySetView<K, V> keySet(V mappedValue) {
        return new KeySetView<>(this, Objects.requireNonNull(mappedValue));
    }

    @Override
    public Collection<V> values() {
        return new ValuesView();
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new EntrySetView();
    }

    public Enumeration<K> keys() {
        return new Keys();
    }

    public Enumeration<V> elements() {
        return new Values();
    }

    private abstract class Walk<E> implements Iterator<E>, Enumeration<E> {
        private final Bins<K, V>.Cursor cursor = bins.new Cursor();

        abstract E itemOf(K key, V value);

        @Override
        public boolean hasNext() {
            return cursor.hasNext();
        }

        @Override
        public E next() {
            if (!cursor.hasNext()) {
                throw new NoSuchElementException();
            }
            cursor.advance();
            return itemOf(cursor.key, cursor.value);
        }

        @Override
        public void remove() {
            if (cursor.key == null) {
                throw new IllegalStateException();
            }
            write(cursor.key, null, false, true);
            cursor.key = null;
        }

        @Override
        public boolean hasMoreElements() {
            return hasNext();
        }

        @Override
        public E nextElement() {
            return next();
        }
    }

    private final class Keys extends Walk<K> {
        @Override
        K itemOf(K key, V value) {
            return key;
        }
    }

    private final class Values extends Walk<V> {
        @Override
        V itemOf(K key, V value) {
            return value;
        }
    }

    private final class Entries extends Walk<Map.Entry<K, V>> {
        @Override
        Map.Entry<K, V> itemOf(K key, V value) {
            return new MapEntry(key, value);
        }
    }

    private final class MapEntry extends SimpleEntry<K, V> {
        MapEntry(K key, V value) {
            super(key, value);
        }

        @Override
        public V setValue(V value) {
            put(getKey(), value);
            return super.setValue(value);
        }
    }

    public static class KeySetView<K, V> extends AbstractSet<K> implements Serializable {
        private final ConcurrentHashMap<K, V> map;
        private final V mappedValue;

        KeySetView(ConcurrentHashMap<K, V> map, V mappedValue) {
            this.map = map;
            this.mappedValue = mappedValue;
        }

        public ConcurrentHashMap<K, V> getMap() {
            return map;
        }

        public V getMappedValue() {
            return mappedValue;
        }

        @Override
        public int size() {
            return map.size();
        }

        @Override
        public boolean contains(Object key) {
            return map.containsKey(key);
        }

        @Override
        public boolean add(K key) {
            if (mappedValue == null) {
                throw new UnsupportedOperationException();
            }
            return map.write(key, mappedValue, true, false) == null;
        }

        @Override
        public boolean remove(Object key) {
            return map.remove(key) != null;
        }

        @Override
        public Iterator<K> iterator() {
            return map.new Keys();
        }

        @Override
        public Spliterator<K> spliterator() {
            return Spliterators.spliterator(this, TRAITS | Spliterator.DISTINCT);
        }
    }

    private final class ValuesView extends AbstractCollection<V> {
        @Override
        public int size() {
            return bins.size();
        }

        @Override
        public boolean removeIf(Predicate<? super V> test) {
            Objects.requireNonNull(test);
            return removeEntries(entry -> test.test(entry.getValue()));
        }

        @Override
        public Iterator<V> iterator() {
            return new Values();
        }

        @Override
        public Spliterator<V> spliterator() {
            return Spliterators.spliterator(this, TRAITS);
        }
    }

    private final class EntrySetView extends AbstractSet<Map.Entry<K, V>> {
        @Override
        public int size() {
            return bins.size();
        }

        @Override
        public boolean contains(Object item) {
            return item instanceof Map.Entry<?, ?> entry && entry.getKey() != null && entry.getValue() != null
                && entry.getValue().equals(get(entry.getKey()));
        }

        @Override
        public boolean add(Map.Entry<K, V> entry) {
            return write(entry.getKey(), Objects.requireNonNull(entry.getValue()), true, true) == null;
        }

        @Override
        public boolean remove(Object item) {
            return item instanceof Map.Entry<?, ?> entry && entry.getKey() != null
                && ConcurrentHashMap.this.remove(entry.getKey(), entry.getValue());
        }

        @Override
        public boolean removeIf(Predicate<? super Map.Entry<K, V>> test) {
            return removeEntries(Objects.requireNonNull(test));
        }

        @Override
        public Iterator<Map.Entry<K, V>> iterator() {
            return new Entries();
        }

        @Override
        public Spliterator<Map.Entry<K, V>> spliterator() {
            return Spliterators.spliterator(this, TRAITS | Spliterator.DISTINCT);
        }
    }
}
