package java.lang;

import x10mc.Machine;

final class BooleanPatch {
    private BooleanPatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("boolean");
    }

    static Boolean TRUE() {
        return Machine.cached(true);
    }

    static Boolean FALSE() {
        return Machine.cached(false);
    }

    static Boolean valueOf(boolean value) {
        return Machine.cached(value);
    }
}
