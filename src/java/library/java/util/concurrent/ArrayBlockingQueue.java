package java.util.concurrent;

import java.util.Collection;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import x10mc.Callbacks;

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

    @Override
    @SuppressWarnings("unchecked")
    public void forEach(Consumer<? super E> action) {
        Objects.requireNonNull(action);
        Callbacks.admitInQueue();
        for (Object item : itemsAtOnce()) {
            action.accept((E) item);
        }
    }

    @Override
    public boolean removeIf(Predicate<? super E> test) {
        Objects.requireNonNull(test);
        Callbacks.admitInQueue();
        return removeAtOnce(test);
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
}
