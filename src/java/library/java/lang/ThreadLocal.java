package java.lang;

import java.util.Objects;
import java.util.function.Supplier;
import x10mc.Anonymous;
import x10mc.Machine;

public class ThreadLocal<T> {
    /** A list that never changes, so that only its head is a location. */
    @Anonymous
    static final class Binding {
        final ThreadLocal<?> key;
        final Object value;
        final Binding next;

        Binding(ThreadLocal<?> key, Object value, Binding next) {
            this.key = key;
            this.value = value;
            this.next = next;
        }
    }

    public ThreadLocal() { }

    public static <S> ThreadLocal<S> withInitial(Supplier<? extends S> supplier) {
        Objects.requireNonNull(supplier);
        return new ThreadLocal<>() {
            @Override
            protected S initialValue() {
                return supplier.get();
            }
        };
    }

    protected T initialValue() {
        return null;
    }

    @SuppressWarnings("unchecked")
    public T get() {
        for (Binding binding = Machine.currentThread().locals; binding != null; binding = binding.next) {
            if (binding.key == this) {
                return (T) binding.value;
            }
        }
        T value = initialValue();
        bind(value);
        return value;
    }

    public void set(T value) {
        bind(value);
    }

    private void bind(T value) {
        Thread self = Machine.currentThread();
        self.locals = new Binding(this, value, without(self.locals));
    }

    public void remove() {
        Thread self = Machine.currentThread();
        self.locals = without(self.locals);
    }

    private Binding without(Binding bindings) {
        if (bindings == null) {
            return null;
        }
        return bindings.key == this ? bindings.next : new Binding(bindings.key, bindings.value, without(bindings.next));
    }

    @SuppressWarnings("unchecked")
    static Binding inherited(Binding bindings) {
        if (bindings == null) {
            return null;
        }
        Binding rest = inherited(bindings.next);
        if (bindings.key instanceof InheritableThreadLocal<?> key) {
            return new Binding(key, ((InheritableThreadLocal<Object>) key).childValue(bindings.value), rest);
        }
        return rest;
    }
}
