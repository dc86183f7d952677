package x10.util;

public class Stack[T] extends ArrayList[T] {
    public def push(value:T):Boolean = add(value);
    public def peek():T = getLast();
    public def pop():T = removeLast();
    public def pop(count:Long):Rail[T] = count > size() ? null : moveSectionToRail(size() - count, size() - 1);

    /** The distance from the top, which is at 1; or -1. */
    public def search(value:T):Long = contains(value) ? size() - lastIndexOf(value) : -1;
}
