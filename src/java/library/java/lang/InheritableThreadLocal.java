package java.lang;

import x10mc.Features;
import x10mc.Machine;

public class InheritableThreadLocal<T> extends ThreadLocal<T> {
    public InheritableThreadLocal() {
        Machine.use(Features.INHERITED_LOCALS);
    }

    protected T childValue(T parentValue) {
        return parentValue;
    }
}
