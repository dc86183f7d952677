package x10.util.foreach;

public class ReduceNotReady extends Exception { }
