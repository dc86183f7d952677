package java.lang;

import x10mc.Machine;

final class ShortPatch {
    private ShortPatch() { }

    static Class<?> TYPE() {
        return Class.getPrimitiveClass("short");
    }

    @SuppressWarnings("removal")
    static Short valueOf(short value) {
        return value >= -128 && value <= 127 ? Machine.cached(value) : new Short(value);
    }
}
