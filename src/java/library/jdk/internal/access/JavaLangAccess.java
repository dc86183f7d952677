package jdk.internal.access;

/** What EnumSet and EnumMap ask of java.lang. */
public interface JavaLangAccess {
    default <E extends Enum<E>> E[] getEnumConstantsShared(Class<E> type) {
        return type.getEnumConstants();
    }
}
