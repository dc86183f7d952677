package x10.compiler;

/** The compiler makes this a supertype of every class, and of no struct or closure. A test for the old `Object` asks for it. */
public interface Instance { }
