package java.util.concurrent;

import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import x10mc.Anonymous;
import x10mc.Machine;

/** A linked queue with one step an operation. Its two ends share nothing but the count, and it has no indices. */
abstract class Chain<E> extends Stock<E> {
    static final int UNBOUNDED = Integer.MAX_VALUE;

    @Anonymous
    private static final class Node<E> {
        /** Null once it has left. It keeps its successor, for iterators. */
        E item;
        Node<E> next;
    }

    final int capacity;
    /** It comes before the first item. */
    private Node<E> head = new Node<>();
    private Node<E> last = head;

    Chain(int capacity) {
        if (capacity <= 0) {
            throw new IllegalArgumentException();
        }
        this.capacity = capacity;
    }

    /** For constructors. Gives whether all fitted. */
    final boolean fill(Collection<? extends E> items) {
        for (E item : items) {
            if (!hasRoom()) {
                return false;
            }
            link(Objects.requireNonNull(item));
        }
        return true;
    }

    @Override
    final boolean isUnbounded() {
        return capacity == UNBOUNDED;
    }

    @Override
    final boolean hasRoom() {
        return capacity == UNBOUNDED || count < capacity;
    }

    @Override
    boolean isDirect() {
        return false;
    }

    @Override
    final void link(E item) {
        linkAfter(last, item);
    }

    final void link(E item, boolean atFront) {
        linkAfter(atFront ? head : last, item);
    }

    private void linkAfter(Node<E> earlier, E item) {
        Node<E> node = new Node<>();
        node.item = item;
        node.next = earlier.next;
        earlier.next = node;
        if (earlier == last) {
            last = node;
        }
        addToCount(1);
    }

    /** Inside a step. Gives null if there is none. */
    final E unlink(boolean atFront) {
        Node<E> first = head.next;
        if (first == null) {
            return null;
        }
        if (!atFront) {
            return cut(last);
        }
        head = first;
        return empty(first);
    }

    private E cut(Node<E> node) {
        Node<E> earlier = head;
        while (earlier.next != node) {
            earlier = earlier.next;
        }
        earlier.next = node.next;
        if (last == node) {
            last = earlier;
        }
        return empty(node);
    }

    private E empty(Node<E> node) {
        E item = node.item;
        node.item = null;
        addToCount(-1);
        return item;
    }

    @Override
    final E stepAway(boolean takes) {
        return takes ? unlink(true) : null;
    }

    final boolean offerAt(E item, boolean atFront) {
        Objects.requireNonNull(item);
        Machine.enter();
        boolean fits = hasRoom();
        if (fits) {
            link(item, atFront);
        }
        Machine.exit();
        return fits;
    }

    final E pollAt(boolean atFront) {
        Machine.enter();
        E item = unlink(atFront);
        Machine.exit();
        return item;
    }

    final E peekAt(boolean atFront) {
        Machine.enter();
        Node<E> node = atFront ? head.next : last;
        E item = node == null ? null : node.item;
        Machine.exit();
        return item;
    }

    static <E> E present(E item) {
        if (item == null) {
            throw new NoSuchElementException();
        }
        return item;
    }

    @Override
    public boolean offer(E item) {
        return offerAt(item, false);
    }

    @Override
    public E poll() {
        return pollAt(true);
    }

    @Override
    public E peek() {
        return peekAt(true);
    }

    @Override
    public boolean isEmpty() {
        return peekAt(true) == null;
    }

    /** Without a lock, the JDK counts the nodes one by one. */
    @Override
    public int size() {
        int size = 0;
        for (Iterator<E> items = new Forwards(); items.hasNext(); items.next()) {
            size++;
        }
        return size;
    }

    /** Some of the JDK's queues add all in one step. */
    @Override
    @SuppressWarnings("unchecked")
    public boolean addAll(Collection<? extends E> items) {
        if (this instanceof BlockingQueue && !(this instanceof BlockingDeque && isUnbounded())) {
            return super.addAll(items);
        }
        refuseAsSink(items);
        Object[] copy = items.toArray();
        for (Object item : copy) {
            Objects.requireNonNull(item);
        }
        Machine.enter();
        for (Object item : copy) {
            link((E) item);
        }
        Machine.exit();
        return copy.length > 0;
    }

    /** Each node, followed by its item. */
    private Object[] snapshot() {
        Machine.enter();
        Object[] pairs = new Object[2 * count];
        int filled = 0;
        for (Node<E> node = head.next; node != null; node = node.next) {
            pairs[filled++] = node;
            pairs[filled++] = node.item;
        }
        Machine.exit();
        return pairs;
    }

    final Object[] itemsAtOnce() {
        Object[] pairs = snapshot();
        Object[] items = new Object[pairs.length / 2];
        for (int i = 0; i < items.length; i++) {
            items[i] = pairs[2 * i + 1];
        }
        return items;
    }

    @SuppressWarnings("unchecked")
    static <T> T[] copyInto(T[] target, Object[] items) {
        T[] result = target.length < items.length ? Arrays.copyOf(target, items.length) : target;
        for (int i = 0; i < items.length; i++) {
            result[i] = (T) items[i];
        }
        if (result.length > items.length) {
            result[items.length] = null;
        }
        return result;
    }

    @SuppressWarnings("unchecked")
    private boolean removes(Object candidate) {
        Node<E> node = (Node<E>) candidate;
        Machine.enter();
        boolean isThere = node.item != null;
        if (isThere) {
            cut(node);
        }
        Machine.exit();
        return isThere;
    }

    /** It tests all items first, and then removes in one step. */
    @SuppressWarnings("unchecked")
    final boolean removeAtOnce(Predicate<? super E> test) {
        Object[] pairs = snapshot();
        for (int i = 0; i < pairs.length; i += 2) {
            if (!test.test((E) pairs[i + 1])) {
                pairs[i] = null;
            }
        }
        boolean hasRemoved = false;
        Machine.enter();
        for (int i = 0; i < pairs.length; i += 2) {
            Node<E> node = (Node<E>) pairs[i];
            if (node != null && node.item != null) {
                cut(node);
                hasRemoved = true;
            }
        }
        Machine.exit();
        return hasRemoved;
    }

    boolean isEqual(Object wanted, Object item) {
        return wanted.equals(item);
    }

    final boolean removeEqual(Object wanted, boolean fromFront) {
        while (wanted != null) {
            Object[] pairs = snapshot();
            Object found = null;
            for (int i = 0; i < pairs.length && found == null; i += 2) {
                int at = fromFront ? i : pairs.length - 2 - i;
                found = isEqual(wanted, pairs[at + 1]) ? pairs[at] : null;
            }
            if (found == null || removes(found)) {
                return found != null;
            }
        }
        return false;
    }

    @Override
    public boolean remove(Object wanted) {
        return removeEqual(wanted, true);
    }

    @Override
    public Iterator<E> iterator() {
        return new Forwards();
    }

    final Iterator<E> backwards() {
        return new Backwards();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    /** It has always fetched the item that it gives next. */
    private abstract class Cursor implements Iterator<E> {
        Node<E> node;
        E item;
        private Node<E> given;

        abstract void advance();

        @Override
        public boolean hasNext() {
            return item != null;
        }

        @Override
        public E next() {
            E result = present(item);
            given = node;
            advance();
            return result;
        }

        @Override
        public void remove() {
            if (given == null) {
                throw new IllegalStateException();
            }
            removes(given);
            given = null;
        }
    }

    private final class Forwards extends Cursor {
        Forwards() {
            advance();
        }

        @Override
        void advance() {
            Node<E> at = node;
            Machine.enter();
            at = at == null ? head : at;
            do {
                at = at.next;
            } while (at != null && at.item == null);
            E found = at == null ? null : at.item;
            Machine.exit();
            node = at;
            item = found;
        }
    }

    private final class Backwards extends Cursor {
        private final Object[] pairs = snapshot();
        private int end = pairs.length;

        Backwards() {
            advance();
        }

        @Override
        @SuppressWarnings("unchecked")
        void advance() {
            item = null;
            while (item == null && end > 0) {
                end -= 2;
                Node<E> at = (Node<E>) pairs[end];
                Machine.enter();
                E found = at.item;
                Machine.exit();
                node = at;
                item = found;
            }
        }
    }
}
