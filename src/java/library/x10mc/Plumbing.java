package x10mc;

/** A trace names a step after the outermost method of the library that is not marked thus. */
public @interface Plumbing { }
