package java.io;

/** The JDK's initialisers make some, though nothing is ever serialised here. */
public class ObjectStreamField {
    public ObjectStreamField(String name, Class<?> type) { }
}
