package java.util.concurrent;

import java.util.Collection;

public class ArrayBlockingQueue<E> extends Buffer<E> {
    public ArrayBlockingQueue(int capacity) {
        super(capacity, true);
    }

    public ArrayBlockingQueue(int capacity, boolean isFair) {
        this(capacity);
        admitFairness(isFair);
    }

    public ArrayBlockingQueue(int capacity, boolean isFair, Collection<? extends E> items) {
        this(capacity, isFair);
        if (!fill(items)) {
            throw new IllegalArgumentException();
        }
    }

    @Override
    final boolean isDirect() {
        return getClass() == ArrayBlockingQueue.class;
    }
}
