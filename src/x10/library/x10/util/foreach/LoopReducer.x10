package x10.util.foreach;

/** Keeps the result of the latest loop. */
public abstract class LoopReducer[T] {
    public val reduce:(T, T)=>T;
    public val identity:T;
    private var latest:Cell[T] = null;

    def this(reduce:(T, T)=>T, identity:T) {
        this.reduce = reduce;
        this.identity = identity;
    }

    def keep(result:T):T {
        latest = new Cell[T](result);
        return result;
    }

    public def value():T {
        if (latest == null) throw new ReduceNotReady();
        return latest.value;
    }
}
