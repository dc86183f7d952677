package java.util.concurrent;

import java.util.Objects;
import x10mc.Anonymous;
import x10mc.Callbacks;
import x10mc.Machine;

/**
 * The table of a concurrent map. A step uses one bin, so keys of different bins commute. It grows only when a bin is
 * long or an iteration starts, since to look at the count would order all insertions.
 */
@Anonymous
final class Bins<K, V> {
    private static final String LOCKS = "maps that compute";
    private static final int LONG_BIN = 8;

    @Anonymous
    static final class Node<K, V> {
        final int hash;
        /** Null in the node that locks a bin, which comes first and has the thread for its value. */
        final K key;
        V value;
        Node<K, V> next;

        Node(int hash, K key) {
            this.hash = hash;
            this.key = key;
        }
    }

    /** The nodes of a bin that an iteration has given. */
    @Anonymous
    private static final class Seen {
        final Object item;
        final Seen earlier;

        Seen(Object item, Seen earlier) {
            this.item = item;
            this.earlier = earlier;
        }

        static boolean has(Seen latest, Object item) {
            Seen seen = latest;
            while (seen != null && seen.item != item) {
                seen = seen.earlier;
            }
            return seen != null;
        }
    }

    private Node<K, V>[] table;
    private int count;
    /** The length of the JDK's table, kept only if bins can be locked. */
    private int dueLength;

    Bins(int length) {
        dueLength = length;
        table = newTable(length);
    }

    @SuppressWarnings("unchecked")
    private static <K, V> Node<K, V>[] newTable(int length) {
        return (Node<K, V>[]) new Node<?, ?>[length];
    }

    static int hashOf(Object key) {
        int code = key.hashCode();
        return (code ^ code >>> 16) & Integer.MAX_VALUE;
    }

    private boolean isLocked(int hash) {
        Node<K, V> first = table[hash & table.length - 1];
        return first != null && first.key == null;
    }

    private boolean isLockedByOther(int hash) {
        return isLocked(hash) && table[hash & table.length - 1].value != Machine.currentThread();
    }

    /** Whether the answer needs none of the program's code, and is yes. */
    private static boolean isPlainlyEqual(Object key, Object other) {
        if (key instanceof String text) {
            return text.equals(other);
        }
        if (key instanceof Integer number) {
            return other instanceof Integer second && number.intValue() == second.intValue();
        }
        return key instanceof Long number && other instanceof Long second && number.longValue() == second.longValue();
    }

    /** The only entry of a locked bin, if it has this hash. */
    private Node<K, V> aloneUnderLock(int hash) {
        Node<K, V> node = isLocked(hash) ? table[hash & table.length - 1].next : null;
        return node != null && node.hash == hash && node.next == null ? node : null;
    }

    /** Returns inside a step, with the node of the key or null. It leaves the step to call {@code equals}. */
    Node<K, V> find(Object key, int hash, boolean writes) {
        return find(key, hash, writes, false);
    }

    /** With {@code onlyAdds}, a key that is alone in its bin is found in spite of a lock. */
    Node<K, V> find(Object key, int hash, boolean writes, boolean onlyAdds) {
        boolean peeks = Machine.isUsed(LOCKS) && onlyAdds;
        Object equal = null;
        Object[] compared = null;
        while (true) {
            Machine.enter();
            Node<K, V> alone = Machine.isUsed(LOCKS) && peeks ? aloneUnderLock(hash) : null;
            Machine.when(!Machine.isUsed(LOCKS) || !writes || alone != null || !isLockedByOther(hash));
            if (Machine.isUsed(LOCKS) && alone != null) {
                if (alone.key == key || alone.key == equal) {
                    return alone;
                }
                Machine.exit();
                peeks = key.equals(alone.key);
                equal = peeks ? alone.key : null;
                continue;
            }
            if (Machine.isUsed(LOCKS) && writes && isLocked(hash)) {
                refuseRecursion(hash);
            }
            int alike = 0;
            boolean isSettled = true;
            for (Node<K, V> node = table[hash & table.length - 1]; node != null; node = node.next) {
                if (node.hash != hash) {
                    continue;
                }
                if (node.key == key || node.key == equal || isPlainlyEqual(key, node.key)) {
                    return node;
                }
                isSettled &= compared != null && alike < compared.length && compared[alike] == node.key;
                alike++;
            }
            if (isSettled) {
                return null;
            }
            compared = keysOf(hash, alike);
            Machine.exit();
            if (writes && !Callbacks.isPlain(key) && Machine.isShared(this)) {
                Callbacks.admitInMap();
            }
            equal = firstEqual(key, compared);
        }
    }

    private Object[] keysOf(int hash, int number) {
        Object[] keys = new Object[number];
        int filled = 0;
        for (Node<K, V> node = table[hash & table.length - 1]; node != null; node = node.next) {
            if (node.hash == hash) {
                keys[filled++] = node.key;
            }
        }
        return keys;
    }

    private static Object firstEqual(Object key, Object[] others) {
        for (Object other : others) {
            if (key.equals(other)) {
                return other;
            }
        }
        return null;
    }

    private void refuseRecursion(int hash) {
        // If growth is due, the JDK may have the two keys in different bins.
        boolean wasEmpty = table[hash & table.length - 1].next == null && count < table.length - (table.length >>> 2);
        Machine.exit();
        if (wasEmpty) {
            throw new IllegalStateException("Recursive update");
        }
        throw Machine.unsupported("a function that updates the bin of a map for which it computes");
    }

    /** Ends the step of {@link #find}. A null value removes the key. */
    void store(Node<K, V> node, K key, int hash, V value) {
        if (node != null && value != null) {
            node.value = value;
            Machine.exit();
        } else if (node != null) {
            unlink(node);
            addToCount(-1);
        } else if (value != null) {
            append(key, hash, value);
            addToCount(1);
        } else {
            Machine.exit();
        }
    }

    private void unlink(Node<K, V> node) {
        int bin = node.hash & table.length - 1;
        Node<K, V> earlier = table[bin];
        if (earlier == node) {
            table[bin] = node.next;
        } else {
            while (earlier.next != node) {
                earlier = earlier.next;
            }
            earlier.next = node.next;
        }
        node.next = null;
    }

    private void append(K key, int hash, V value) {
        Node<K, V> node = new Node<>(hash, key);
        node.value = value;
        if (link(table, node) >= LONG_BIN) {
            grow();
        }
    }

    /** Gives the number of nodes before it. */
    private static <K, V> int link(Node<K, V>[] into, Node<K, V> node) {
        int bin = node.hash & into.length - 1;
        Node<K, V> last = into[bin];
        if (last == null) {
            into[bin] = node;
            return 0;
        }
        int length = 1;
        for (; last.next != null; length++) {
            last = last.next;
        }
        last.next = node;
        return length;
    }

    /** Ends the step. As in the JDK, the count follows in one of its own. */
    private void addToCount(int change) {
        Machine.exit();
        Machine.enter();
        count += change;
        if (Machine.isUsed(LOCKS) && change > 0) {
            outgrow(count);
        } else {
            Machine.exit();
        }
    }

    /** The JDK makes room for so many entries before it adds them. */
    void expect(int entries) {
        if (Machine.isUsed(LOCKS)) {
            int length = 1;
            while (length <= entries + entries / 2) {
                length *= 2;
            }
            Machine.enter();
            outgrow(length - 1);
        }
    }

    /** Ends the step. The thread that makes the JDK's table grow needs the lock of every bin. */
    private void outgrow(int entries) {
        int before = dueLength;
        while (entries >= dueLength - (dueLength >>> 2)) {
            dueLength *= 2;
        }
        boolean grows = dueLength != before;
        Machine.exit();
        if (grows) {
            awaitBins(0, 1);
            Machine.exit();
        }
    }

    private boolean isAnyLocked(int start, int stride, boolean bySelf) {
        for (int bin = start; bin < table.length; bin += stride) {
            if (isLocked(bin) && isLockedByOther(bin) != bySelf) {
                return true;
            }
        }
        return false;
    }

    /** Returns inside a step, in which none of these bins is locked. */
    private void awaitBins(int start, int stride) {
        Machine.enter();
        if (Machine.isUsed(LOCKS)) {
            boolean isRecursive = isAnyLocked(start, stride, true);
            Machine.when(isRecursive || !isAnyLocked(start, stride, false));
            if (isRecursive) {
                Machine.exit();
                throw Machine.unsupported("a function that clears the map for which it computes, or makes it grow");
            }
        }
    }

    /** As in the JDK, it empties one bin after the other, and counts at the end. */
    void clear() {
        Machine.enter();
        grow();
        int length = table.length;
        Machine.exit();
        int removed = 0;
        for (int bin = 0; bin < length; bin++) {
            awaitBins(bin, length);
            for (int part = bin; part < table.length; part += length) {
                for (; table[part] != null; removed++) {
                    unlink(table[part]);
                }
            }
            Machine.exit();
        }
        if (removed > 0) {
            Machine.enter();
            count -= removed;
            Machine.exit();
        }
    }

    /** Inside a step: to the length that the JDK's has for this count, unless a bin is locked. */
    private void grow() {
        int length = table.length;
        while (count >= length - (length >>> 2)) {
            length *= 2;
        }
        if (length == table.length) {
            return;
        }
        for (int bin = 0; bin < table.length; bin++) {
            if (isLocked(bin)) {
                return;
            }
        }
        Node<K, V>[] larger = newTable(length);
        for (Node<K, V> first : table) {
            for (Node<K, V> node = first; node != null;) {
                Node<K, V> next = node.next;
                node.next = null;
                link(larger, node);
                node = next;
            }
        }
        table = larger;
    }

    /** Ends the step of {@link #find}, and keeps other writers out of the bin. */
    @SuppressWarnings("unchecked")
    void lock(int hash) {
        Machine.use(LOCKS);
        Node<K, V> lock = new Node<>(-1, null);
        lock.value = (V) Machine.currentThread();
        lock.next = table[hash & table.length - 1];
        table[hash & table.length - 1] = lock;
        Machine.exit();
    }

    /** Returns inside a step. */
    void unlock(int hash) {
        Machine.enter();
        int bin = hash & table.length - 1;
        table[bin] = table[bin].next;
    }

    int size() {
        Machine.enter();
        int size = count;
        Machine.exit();
        return Math.max(0, size);
    }

    /** Goes through the bins one step at a time, and has always found the node that it gives next. */
    @Anonymous
    final class Cursor {
        private final int length;
        private int bin;
        private Seen seen;
        private Node<K, V> upcoming;
        K key;
        V value;

        Cursor() {
            Machine.enter();
            grow();
            int bins = table.length;
            Machine.exit();
            length = bins;
            search();
        }

        private void search() {
            upcoming = null;
            while (upcoming == null && bin < length) {
                upcoming = unseen(bin, seen);
                if (upcoming == null) {
                    bin++;
                    seen = null;
                }
            }
        }

        /** The table may have grown, and split the bin. */
        private Node<K, V> unseen(int start, Seen known) {
            int stride = length;
            Node<K, V> node = null;
            Machine.enter();
            for (int part = start; node == null && part < table.length; part += stride) {
                node = table[part];
                while (node != null && (node.key == null || Seen.has(known, node))) {
                    node = node.next;
                }
            }
            Machine.exit();
            return node;
        }

        boolean hasNext() {
            return upcoming != null;
        }

        void advance() {
            Node<K, V> node = Objects.requireNonNull(upcoming);
            Machine.enter();
            V current = node.value;
            Machine.exit();
            key = node.key;
            value = current;
            seen = new Seen(node, seen);
            search();
        }
    }
}
