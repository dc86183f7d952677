package x10.util;

public interface Builder[T, U] {
    def add(element:T):Builder[T, U];
    def result():U;
}
