package java.util.concurrent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedList;
import java.util.Objects;
import x10mc.Callbacks;
import x10mc.Machine;
import x10mc.Outcomes;
import x10mc.Waits;

/** A chain that can be waited for. Any waiter may go first. */
abstract class Buffer<E> extends Chain<E> implements BlockingQueue<E> {
    /** The JDK's deque, unlike its queues, looks at the thread's flag only if it has to wait. */
    private final boolean checksFlagFirst;

    Buffer(int capacity, boolean checksFlagFirst) {
        super(capacity);
        this.checksFlagFirst = checksFlagFirst;
    }

    /** Returns inside the step if it gives true. */
    private boolean awaits(int what, long nanos) throws InterruptedException {
        if (checksFlagFirst) {
            Waits.refuseIfInterrupted();
        }
        return Outcomes.isOpen(Waits.await(this, what, true, nanos));
    }

    final boolean putAt(E item, boolean atFront, long nanos) throws InterruptedException {
        Objects.requireNonNull(item);
        if (!awaits(ROOM, nanos)) {
            return false;
        }
        link(item, atFront);
        Machine.exit();
        return true;
    }

    final E takeAt(boolean atFront, long nanos) throws InterruptedException {
        if (!awaits(ITEM, nanos)) {
            return null;
        }
        E item = unlink(atFront);
        Machine.exit();
        return item;
    }

    @Override
    public void put(E item) throws InterruptedException {
        putAt(item, false, Waits.FOREVER);
    }

    @Override
    public boolean offer(E item, long timeout, TimeUnit unit) throws InterruptedException {
        return putAt(item, false, Waits.nanos(timeout, unit));
    }

    @Override
    public E take() throws InterruptedException {
        return takeAt(true, Waits.FOREVER);
    }

    @Override
    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return takeAt(true, Waits.nanos(timeout, unit));
    }

    @Override
    public int size() {
        return countAtOnce();
    }

    private int countAtOnce() {
        Machine.enter();
        int size = count;
        Machine.exit();
        return size;
    }

    @Override
    public int remainingCapacity() {
        return capacity - countAtOnce();
    }

    private Object[] takeUpTo(int most) {
        Machine.enter();
        Object[] items = new Object[most < count ? most : count];
        for (int i = 0; i < items.length; i++) {
            items[i] = unlink(true);
        }
        Machine.exit();
        return items;
    }

    @Override
    public int drainTo(Collection<? super E> sink) {
        return drainTo(sink, Integer.MAX_VALUE);
    }

    @Override
    @SuppressWarnings("unchecked")
    public int drainTo(Collection<? super E> sink, int most) {
        refuseAsSink(sink);
        Object[] items = takeUpTo(Math.max(0, most));
        Class<?> kind = sink.getClass();
        if (items.length > 0 && kind != ArrayList.class && kind != LinkedList.class && kind != ArrayDeque.class) {
            Callbacks.admitInQueue();
        }
        int moved = 0;
        try {
            for (; moved < items.length; moved++) {
                sink.add((E) items[moved]);
            }
        } catch (Throwable failure) {
            putBack(items, moved);
            throw failure;
        }
        return moved;
    }

    /** What a sink has refused stays in the queue. */
    @SuppressWarnings("unchecked")
    private void putBack(Object[] items, int first) {
        Machine.enter();
        for (int i = items.length - 1; i >= first; i--) {
            link((E) items[i], true);
        }
        Machine.exit();
    }

    @Override
    final boolean isEqual(Object wanted, Object item) {
        if (!Callbacks.isPlain(wanted) && Machine.isShared(this)) {
            Callbacks.admitInQueue();
        }
        return wanted.equals(item);
    }

    @Override
    public void clear() {
        takeUpTo(Integer.MAX_VALUE);
    }

    @Override
    public boolean contains(Object wanted) {
        for (Object item : itemsAtOnce()) {
            if (wanted != null && isEqual(wanted, item)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Object[] toArray() {
        return itemsAtOnce();
    }

    @Override
    public <T> T[] toArray(T[] target) {
        return copyInto(target, itemsAtOnce());
    }

    @Override
    public String toString() {
        Object[] items = itemsAtOnce();
        String text = "[";
        for (int i = 0; i < items.length; i++) {
            text += (i == 0 ? "" : ", ") + (items[i] == this ? "(this Collection)" : items[i]);
        }
        return text + "]";
    }
}
