package java.lang.ref;

import x10mc.Machine;

public abstract class Reference<T> {
    private volatile T referent;

    Reference(T referent) {
        Machine.assume("no reference is cleared by the collector");
        this.referent = referent;
    }

    public T get() {
        return referent;
    }

    public final boolean refersTo(T object) {
        return referent == object;
    }

    public void clear() {
        referent = null;
    }

    public static void reachabilityFence(Object object) { }
}
