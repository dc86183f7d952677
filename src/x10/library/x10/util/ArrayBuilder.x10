package x10.util;

import x10.regionarray.Array;

@Before("2.4.0") public class ArrayBuilder[T] implements Builder[T, Array[T]] {
    private val items:GrowableRail[T];

    public def this() { this(0); }
    public def this(capacity:Long) { items = new GrowableRail[T](capacity); }

    public def length():Int = items.size() as Int;
    public def result():Array[T] = new Array[T](items.toRail());

    public def add(item:T):ArrayBuilder[T] {
        items.add(item);
        return this;
    }

    public def insert(index:Long, more:Array[T]):ArrayBuilder[T] {
        items.insert(index, more.elements);
        return this;
    }
}
