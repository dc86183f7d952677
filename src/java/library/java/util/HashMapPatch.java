package java.util;

/** The JDK asks by reflection which keys can be compared. The answer only arranges an overfull bucket. */
final class HashMapPatch {
    private HashMapPatch() { }

    static Class<?> comparableClassFor(Object key) {
        boolean isKnown = key instanceof String || key instanceof Integer || key instanceof Long
            || key instanceof Double || key instanceof Float || key instanceof Short || key instanceof Character;
        return isKnown ? key.getClass() : null;
    }
}
