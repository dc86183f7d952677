package x10mc;

/** The method is the Rust function of this name. A receiver is its first argument. */
public @interface Native {
    String value();
}
