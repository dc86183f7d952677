package x10.io;

/** X10 gives it no public member. */
public abstract class FileSystem { }
