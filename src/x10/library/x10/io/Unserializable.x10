package x10.io;

public interface Unserializable { }
