package x10.lang;

public interface Sequence[T] extends (Long)=>T, Iterable[T] {
    property size():Long;
    operator this(index:Long):T;
}
