package x10.util;

public class HashSet[T] extends AbstractCollection[T] implements Set[T] {
    private val members:HashMap[T, Boolean];

    public def this() { this(0); }
    public def this(capacity:Long) { members = new HashMap[T, Boolean](capacity); }
    public def this(members:HashMap[T, Boolean]) { this.members = members; }

    public def size():Long = members.size();
    public def contains(value:T):Boolean = members.containsKey(value);
    public def iterator():Iterator[T] = members.keySet().iterator();
    public def add(value:T):Boolean = !contains(value) && !members.put(value, true);
    public def remove(value:T):Boolean = members.delete(value);
    public def clear():void { members.clear(); }

    public def clone():HashSet[T] {
        val copy = new HashSet[T](size());
        copy.addAll(this);
        return copy;
    }
}
