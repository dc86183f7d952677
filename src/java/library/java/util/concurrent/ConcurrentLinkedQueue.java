package java.util.concurrent;

import java.util.Collection;

public class ConcurrentLinkedQueue<E> extends Chain<E> {
    public ConcurrentLinkedQueue() {
        super(UNBOUNDED);
    }

    public ConcurrentLinkedQueue(Collection<? extends E> items) {
        this();
        fill(items);
    }
}
