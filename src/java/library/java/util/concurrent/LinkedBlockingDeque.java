package java.util.concurrent;

import java.util.Collection;
import java.util.Iterator;
import x10mc.Waits;

public class LinkedBlockingDeque<E> extends Buffer<E> implements BlockingDeque<E> {
    public LinkedBlockingDeque() {
        this(UNBOUNDED);
    }

    public LinkedBlockingDeque(int capacity) {
        super(capacity, false);
    }

    public LinkedBlockingDeque(Collection<? extends E> items) {
        this(UNBOUNDED);
        fill(items);
    }

    @Override
    final boolean isDirect() {
        return getClass() == LinkedBlockingDeque.class;
    }

    @Override
    public void addFirst(E item) {
        if (!offerFirst(item)) {
            throw new IllegalStateException("Deque full");
        }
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
        return removeEqual(wanted, true);
    }

    @Override
    public void putFirst(E item) throws InterruptedException {
        putAt(item, true, Waits.FOREVER);
    }

    @Override
    public boolean offerFirst(E item, long timeout, TimeUnit unit) throws InterruptedException {
        return putAt(item, true, Waits.nanos(timeout, unit));
    }

    @Override
    public E takeFirst() throws InterruptedException {
        return takeAt(true, Waits.FOREVER);
    }

    @Override
    public E pollFirst(long timeout, TimeUnit unit) throws InterruptedException {
        return takeAt(true, Waits.nanos(timeout, unit));
    }

    @Override
    public void addLast(E item) {
        if (!offerLast(item)) {
            throw new IllegalStateException("Deque full");
        }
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
        return removeEqual(wanted, false);
    }

    @Override
    public void putLast(E item) throws InterruptedException {
        putAt(item, false, Waits.FOREVER);
    }

    @Override
    public boolean offerLast(E item, long timeout, TimeUnit unit) throws InterruptedException {
        return putAt(item, false, Waits.nanos(timeout, unit));
    }

    @Override
    public E takeLast() throws InterruptedException {
        return takeAt(false, Waits.FOREVER);
    }

    @Override
    public E pollLast(long timeout, TimeUnit unit) throws InterruptedException {
        return takeAt(false, Waits.nanos(timeout, unit));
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
    public boolean offer(E item) {
        return offerLast(item);
    }

    @Override
    public E poll() {
        return pollFirst();
    }

    @Override
    public E peek() {
        return peekFirst();
    }

    @Override
    public void put(E item) throws InterruptedException {
        putLast(item);
    }

    @Override
    public E take() throws InterruptedException {
        return takeFirst();
    }

    @Override
    public boolean offer(E item, long timeout, TimeUnit unit) throws InterruptedException {
        return offerLast(item, timeout, unit);
    }

    @Override
    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return pollFirst(timeout, unit);
    }
}
