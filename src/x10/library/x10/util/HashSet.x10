package x10.util;

public class HashSet[T] extends MapSet[T] {
    public def this() { this(0); }
    public def this(capacity:Long) { super(new HashMap[T, Boolean](capacity)); }
    public def this(members:HashMap[T, Boolean]) { super(members); }

    @Before("2.4.0") public def serialize():x10.legacy.Serialized = (members as HashMap[T, Boolean]).serialize();

    public def clone():HashSet[T] {
        val copy = new HashSet[T](size());
        copy.addAll(this);
        return copy;
    }
}
