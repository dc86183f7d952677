package java.util.concurrent;

import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;

public class ConcurrentLinkedDeque<E> extends Chain<E> implements Deque<E> {
    public ConcurrentLinkedDeque() {
        super(UNBOUNDED);
    }

    public ConcurrentLinkedDeque(Collection<? extends E> items) {
        this();
        fill(items);
    }

    @Override
    public void addFirst(E item) {
        offerAt(item, true);
    }

    @Override
    public boolean offerFirst(E item) {
        return offerAt(item, true);
    }

    @Override
    public E removeFirst() {
        return present(pollFirst());
    }

    @Override
    public E pollFirst() {
        return pollAt(true);
    }

    @Override
    public E getFirst() {
        return present(peekFirst());
    }

    @Override
    public E peekFirst() {
        return peekAt(true);
    }

    @Override
    public boolean removeFirstOccurrence(Object wanted) {
        return removeEqual(Objects.requireNonNull(wanted), true);
    }

    @Override
    public void addLast(E item) {
        offerAt(item, false);
    }

    @Override
    public boolean offerLast(E item) {
        return offerAt(item, false);
    }

    @Override
    public E removeLast() {
        return present(pollLast());
    }

    @Override
    public E pollLast() {
        return pollAt(false);
    }

    @Override
    public E getLast() {
        return present(peekLast());
    }

    @Override
    public E peekLast() {
        return peekAt(false);
    }

    @Override
    public boolean removeLastOccurrence(Object wanted) {
        return removeEqual(Objects.requireNonNull(wanted), false);
    }

    @Override
    public boolean add(E item) {
        addLast(item);
        return true;
    }

    @Override
    public void push(E item) {
        addFirst(item);
    }

    @Override
    public E pop() {
        return removeFirst();
    }

    @Override
    public Iterator<E> descendingIterator() {
        return backwards();
    }

    @Override
    public boolean remove(Object wanted) {
        return removeFirstOccurrence(wanted);
    }
}
