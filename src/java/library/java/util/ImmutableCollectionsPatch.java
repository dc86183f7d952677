package java.util;

import x10mc.Machine;

/** Stands for all the static fields, since the JDK's initialiser talks to the JVM. */
final class ImmutableCollectionsPatch {
    private static final class Vacancy {
        static final Object ONLY = new Object();
    }

    private static final class EmptyList {
        static final Object ONLY = ImmutableCollections.listFromArray();
    }

    private static final class EmptySet {
        static final ImmutableCollections.SetN<?> ONLY = new ImmutableCollections.SetN<>();
    }

    private static final class EmptyMap {
        static final ImmutableCollections.MapN<?, ?> ONLY = new ImmutableCollections.MapN<>();
    }

    private ImmutableCollectionsPatch() { }

    static long SALT32L() {
        Machine.assume("Set.of and Map.of iterate in one order, though the JVM varies it");
        return 0;
    }

    static boolean REVERSE() {
        return SALT32L() == 0;
    }

    static Object EMPTY() {
        return Vacancy.ONLY;
    }

    static ImmutableCollections.ListN<?> EMPTY_LIST() {
        return (ImmutableCollections.ListN<?>) EmptyList.ONLY;
    }

    static ImmutableCollections.ListN<?> EMPTY_LIST_NULLS() {
        throw Machine.unsupported("the empty list that the JDK keeps for streams");
    }

    static ImmutableCollections.SetN<?> EMPTY_SET() {
        return EmptySet.ONLY;
    }

    static ImmutableCollections.MapN<?, ?> EMPTY_MAP() {
        return EmptyMap.ONLY;
    }
}
