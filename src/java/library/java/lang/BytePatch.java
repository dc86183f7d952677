package java.lang;

import x10mc.Machine;

final class BytePatch {
    private BytePatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("byte");
    }

    static Byte valueOf(byte value) {
        return Machine.cached(value);
    }
}
