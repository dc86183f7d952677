package x10.lang;

public class Empty { }
