package x10.util;

public abstract class MapSet[T] extends AbstractCollection[T] implements Set[T] {
    val members:Map[T, Boolean];

    public def this(members:Map[T, Boolean]) { this.members = members; }

    @Since("2.4.0") public def size():Long = members.size();
    @Before("2.4.0") public def size():Long = members.keySet().size();
    public def contains(value:T):Boolean = members.containsKey(value);
    public def iterator():Iterator[T] = members.keySet().iterator();
    public def clear():void { members.clear(); }

    @Since("2.5.0") public def add(value:T):Boolean = !members.containsKey(value) && !members.put(value, true);
    @Since("2.5.0") public def remove(value:T):Boolean = members.delete(value);
    @Before("2.5.0") public def add(value:T):Boolean = members.put(value, true) == null;
    @Before("2.5.0") public def remove(value:T):Boolean = members.remove(value) != null;
}
