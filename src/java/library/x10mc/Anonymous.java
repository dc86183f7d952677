package x10mc;

/** States do not record which line of the program led to an object of this class. */
public @interface Anonymous { }
