package java.util.concurrent;

import java.util.Collection;

public class LinkedBlockingQueue<E> extends Buffer<E> {
    public LinkedBlockingQueue() {
        this(UNBOUNDED);
    }

    public LinkedBlockingQueue(int capacity) {
        super(capacity, true);
    }

    public LinkedBlockingQueue(Collection<? extends E> items) {
        this(UNBOUNDED);
        fill(items);
    }

    @Override
    final boolean isDirect() {
        return getClass() == LinkedBlockingQueue.class;
    }
}
