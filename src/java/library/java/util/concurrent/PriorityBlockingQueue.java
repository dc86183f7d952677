package java.util.concurrent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Outcomes;
import x10mc.Waits;

/** Comparisons are the program's code, so an operation is two steps, with the heap to itself between them. */
public class PriorityBlockingQueue<E> extends Stock<E> implements BlockingQueue<E> {
    private final class Readiness implements Gate {
        @Override
        public boolean isOpen(int ticket) {
            return holder == null && count > 0;
        }
    }

    private final PriorityQueue<E> heap;
    private Thread holder;

    public PriorityBlockingQueue() {
        this(1, null);
    }

    public PriorityBlockingQueue(int initialCapacity) {
        this(initialCapacity, null);
    }

    public PriorityBlockingQueue(int initialCapacity, Comparator<? super E> comparator) {
        heap = new PriorityQueue<>(Math.min(1, initialCapacity), comparator);
    }

    @SuppressWarnings("unchecked")
    public PriorityBlockingQueue(Collection<? extends E> items) {
        if (items instanceof PriorityBlockingQueue<? extends E> other) {
            heap = new PriorityQueue<>(1, (Comparator<? super E>) other.comparator());
            heap.addAll(other);
        } else if (items instanceof PriorityQueue) {
            heap = new PriorityQueue<>(new ArrayList<>(items));
        } else {
            heap = new PriorityQueue<>(items);
        }
        addToCount(heap.size());
    }

    @Override
    final boolean isDirect() {
        return false;
    }

    @Override
    final boolean isUnbounded() {
        return true;
    }

    @Override
    final boolean hasRoom() {
        return true;
    }

    @Override
    final void link(E item) {
        throw Machine.unsupported("a priority queue that is filled within a step");
    }

    @Override
    final E stepAway(boolean takes) {
        return null;
    }

    /** Returns inside a step, in which nobody has the heap. */
    private void awaitHeap() {
        Machine.enter();
        Machine.when(holder == null || holder == Machine.currentThread());
        if (holder != null) {
            Machine.exit();
            throw Machine.unsupported("using a priority queue from code that it calls");
        }
    }

    private void lock() {
        awaitHeap();
        holder = Machine.currentThread();
        Machine.exit();
    }

    private void unlock() {
        int size = heap.size();
        Machine.enter();
        holder = null;
        addToCount(size - count);
        Machine.exit();
    }

    @Override
    public boolean offer(E item) {
        Objects.requireNonNull(item);
        lock();
        try {
            return heap.offer(item);
        } finally {
            unlock();
        }
    }

    @Override
    public void put(E item) {
        offer(item);
    }

    @Override
    public boolean offer(E item, long timeout, TimeUnit unit) {
        return offer(item);
    }

    @Override
    public E poll() {
        lock();
        return pollAndUnlock();
    }

    private E pollAndUnlock() {
        try {
            return heap.poll();
        } finally {
            unlock();
        }
    }

    private E takeInTime(long nanos) throws InterruptedException {
        Waits.refuseIfInterrupted();
        if (!Outcomes.isOpen(Waits.await(new Readiness(), 0, true, nanos))) {
            // The heap may only have been busy.
            lock();
            return pollAndUnlock();
        }
        holder = Machine.currentThread();
        Machine.exit();
        return pollAndUnlock();
    }

    @Override
    public E take() throws InterruptedException {
        return takeInTime(Waits.FOREVER);
    }

    @Override
    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return takeInTime(Waits.nanos(timeout, unit));
    }

    @Override
    public E peek() {
        lock();
        E item = heap.peek();
        unlock();
        return item;
    }

    public Comparator<? super E> comparator() {
        return heap.comparator();
    }

    @Override
    public int size() {
        awaitHeap();
        int size = count;
        Machine.exit();
        return size;
    }

    @Override
    public int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean remove(Object wanted) {
        lock();
        try {
            return heap.remove(wanted);
        } finally {
            unlock();
        }
    }

    @Override
    public boolean contains(Object wanted) {
        lock();
        try {
            return heap.contains(wanted);
        } finally {
            unlock();
        }
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        lock();
        try {
            heap.forEach(action);
        } finally {
            unlock();
        }
    }

    @Override
    public boolean removeIf(Predicate<? super E> test) {
        lock();
        try {
            return heap.removeIf(test);
        } finally {
            unlock();
        }
    }

    @Override
    public boolean removeAll(Collection<?> others) {
        return removeIf(others::contains);
    }

    @Override
    public boolean retainAll(Collection<?> others) {
        Objects.requireNonNull(others);
        return removeIf(item -> !others.contains(item));
    }

    private void removeSame(Object wanted) {
        lock();
        try {
            for (Iterator<E> items = heap.iterator(); items.hasNext();) {
                if (items.next() == wanted) {
                    items.remove();
                    return;
                }
            }
        } finally {
            unlock();
        }
    }

    @Override
    public int drainTo(Collection<? super E> sink) {
        return drainTo(sink, Integer.MAX_VALUE);
    }

    @Override
    public int drainTo(Collection<? super E> sink, int most) {
        refuseAsSink(sink);
        lock();
        try {
            int moved = 0;
            for (; moved < most && !heap.isEmpty(); moved++) {
                sink.add(heap.peek());
                heap.poll();
            }
            return moved;
        } finally {
            unlock();
        }
    }

    @Override
    public void clear() {
        lock();
        heap.clear();
        unlock();
    }

    @Override
    public Object[] toArray() {
        lock();
        Object[] items = heap.toArray();
        unlock();
        return items;
    }

    @Override
    public <T> T[] toArray(T[] target) {
        return Chain.copyInto(target, toArray());
    }

    @Override
    public Iterator<E> iterator() {
        return new Snapshot();
    }

    private final class Snapshot implements Iterator<E> {
        private final Object[] items = toArray();
        private int next;
        private Object given;

        @Override
        public boolean hasNext() {
            return next < items.length;
        }

        @Override
        @SuppressWarnings("unchecked")
        public E next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            given = items[next++];
            return (E) given;
        }

        @Override
        public void remove() {
            if (given == null) {
                throw new IllegalStateException();
            }
            removeSame(given);
            given = null;
        }
    }
}
