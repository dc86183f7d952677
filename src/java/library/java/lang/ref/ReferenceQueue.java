package java.lang.ref;

/** Nothing is collected, so it stays empty. */
public class ReferenceQueue<T> {
    public ReferenceQueue() { }

    public Reference<? extends T> poll() {
        return null;
    }
}
