package x10mc;

/** The JDK runs some of the program's code under locks that the models lack, so a run that gets there says so. */
public final class Callbacks {
    private Callbacks() { }

    /** Whether comparing or formatting it surely runs none of the program's code. */
    public static boolean isPlain(Object value) {
        return value == null || value instanceof String || value instanceof Integer || value instanceof Long
            || value instanceof Double || value instanceof Float || value instanceof Boolean
            || value instanceof Character || value instanceof Short || value instanceof Byte;
    }

    public static void admitInQueue() {
        Machine.assume("code that a blocking queue calls under its lock takes no lock, and does not wait");
    }

    public static void admitInMap() {
        Machine.assume("the equals of a key of a ConcurrentHashMap takes no lock, and does not wait");
    }

    public static void admitInPrinting(Object[] arguments) {
        for (int i = 0; arguments != null && i < arguments.length; i++) {
            if (!isPlain(arguments[i])) {
                Machine.assume("an object that is formatted for output does not wait for a thread that prints");
            }
        }
    }
}
