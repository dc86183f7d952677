package x10.lang;

public interface Comparable[T] {
    def compareTo(that:T):Int;
}
