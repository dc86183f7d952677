package java.util;

import jdk.internal.access.JavaUtilCollectionAccess;

/** How streams make their unmodifiable lists. */
public final class TrustedLists implements JavaUtilCollectionAccess {
    public TrustedLists() { }

    @Override
    public <E> List<E> listFromTrustedArray(Object[] array) {
        return ImmutableCollections.listFromTrustedArray(array);
    }

    @Override
    public <E> List<E> listFromTrustedArrayNullsAllowed(Object[] array) {
        if (array.length == 0) {
            return Collections.unmodifiableList(new ArrayList<>());
        }
        return ImmutableCollections.listFromTrustedArrayNullsAllowed(array);
    }
}
