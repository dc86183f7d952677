package java.lang;

import x10mc.Anonymous;
import x10mc.Machine;

/** Each class that a program asks about has a subclass of this, whose native methods the linker writes. */
@Anonymous
public final class Class<T> implements java.io.Serializable, java.lang.reflect.Type {
    private Class() { }

    public native String getName();

    public native String getSimpleName();

    public native boolean isInstance(Object value);

    public native boolean isInterface();

    public native boolean isArray();

    public native boolean isPrimitive();

    public native boolean isEnum();

    public native boolean isRecord();

    public native Class<?> getComponentType();

    public native Class<? super T> getSuperclass();

    public native T[] getEnumConstants();

    /** A new array of this class. */
    public native Object x10mcNewArray(int length);

    /** The class of the arrays of this one. */
    public native Class<?> arrayType();

    /** Whether this is that class or one of its subtypes. */
    private native boolean isBelow(Class<?> other);

    /** Takes a constant. */
    static native Class<?> getPrimitiveClass(String name);

    public Class<?> componentType() {
        return getComponentType();
    }

    public boolean isAssignableFrom(Class<?> other) {
        if (other == null) {
            throw new NullPointerException();
        }
        return other.isBelow(this);
    }

    T[] getEnumConstantsShared() {
        return getEnumConstants();
    }

    @Override
    public String getTypeName() {
        return isArray() ? getComponentType().getTypeName() + "[]" : getName();
    }

    public String getPackageName() {
        if (isArray()) {
            return getComponentType().getPackageName();
        }
        return isPrimitive() ? "java.lang" : getName().substring(0, Math.max(0, getName().lastIndexOf('.')));
    }

    public native String getCanonicalName();

    public boolean desiredAssertionStatus() {
        return true;
    }

    @SuppressWarnings("unchecked")
    public T cast(Object value) {
        if (value != null && !isInstance(value)) {
            throw new ClassCastException("Cannot cast " + value.getClass().getName() + " to " + getName());
        }
        return (T) value;
    }

    public static Class<?> forName(String name) throws ClassNotFoundException {
        throw Machine.unsupported("reflection (Class.forName)");
    }

    @Override
    public String toString() {
        return (isInterface() ? "interface " : isPrimitive() ? "" : "class ") + getName();
    }
}
