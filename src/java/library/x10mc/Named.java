package x10mc;

/** On a class, the name under which programs see it. On a method, what a trace says that its caller does. */
public @interface Named {
    String value();
}
