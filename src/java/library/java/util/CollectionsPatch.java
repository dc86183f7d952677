package java.util;

/** The JDK's makes its generator by a harmless race. */
final class CollectionsPatch {
    private CollectionsPatch() { }

    static void shuffle(List<?> list) {
        Collections.shuffle(list, new Random());
    }
}
