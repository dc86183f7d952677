package java.lang.reflect;

public final class Array {
    private Array() { }

    public static Object newInstance(Class<?> component, int length) {
        return component.arrayType().x10mcNewArray(length);
    }

    public static int getLength(Object array) {
        if (array instanceof Object[] elements) {
            return elements.length;
        }
        if (array instanceof boolean[] elements) {
            return elements.length;
        }
        if (array instanceof byte[] elements) {
            return elements.length;
        }
        if (array instanceof char[] elements) {
            return elements.length;
        }
        if (array instanceof short[] elements) {
            return elements.length;
        }
        if (array instanceof int[] elements) {
            return elements.length;
        }
        if (array instanceof long[] elements) {
            return elements.length;
        }
        if (array instanceof float[] elements) {
            return elements.length;
        }
        if (array instanceof double[] elements) {
            return elements.length;
        }
        throw array == null ? new NullPointerException() : new IllegalArgumentException("Argument is not an array");
    }

    public static Object get(Object array, int index) {
        if (index >= getLength(array) || index < 0) {
            throw new ArrayIndexOutOfBoundsException();
        }
        if (array instanceof boolean[] elements) {
            return elements[index];
        }
        if (array instanceof byte[] elements) {
            return elements[index];
        }
        if (array instanceof char[] elements) {
            return elements[index];
        }
        if (array instanceof short[] elements) {
            return elements[index];
        }
        if (array instanceof int[] elements) {
            return elements[index];
        }
        if (array instanceof long[] elements) {
            return elements[index];
        }
        if (array instanceof float[] elements) {
            return elements[index];
        }
        if (array instanceof double[] elements) {
            return elements[index];
        }
        return ((Object[]) array)[index];
    }
}
