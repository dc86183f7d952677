package x10.util;

public class RailBuilder[T] implements Builder[T, Rail[T]] {
    private val items:GrowableRail[T];

    public def this() { this(0); }
    public def this(capacity:Long) { items = new GrowableRail[T](capacity); }

    public def length():Long = items.size();
    public def result():Rail[T] = items.toRail();

    public def add(item:T):RailBuilder[T] {
        items.add(item);
        return this;
    }

    public def insert(index:Long, more:Rail[T]):RailBuilder[T] {
        items.insert(index, more);
        return this;
    }
}
