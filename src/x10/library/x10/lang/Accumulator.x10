package x10.lang;

/** An update is an atomic block at home, and reading the total is a plain read there. */
@Uncopied
public final class Accumulator[T] extends Acc {
    private val origin:Place = here;
    private val reducer:Reducible[T];
    private var total:T;

    public def this(reducer:Reducible[T]) {
        this.reducer = reducer;
        total = reducer.zero();
    }

    public operator this <- (value:T):void { at (origin) atomic total = reducer(total, value); }
    public operator this()=(value:T):void { at (origin) atomic total = value; }
    public operator this():T = at (origin) total;
    public def supply(value:Any):void { this <- (value as T); }
    public def reset(value:Any):void { this() = value as T; }
    public def result():Any = this();
    public def home():Place = origin;
    public def getRoot():GlobalRef[Acc] = at (origin) GlobalRef[Acc](this);
    public def me():Accumulator[T] = getRoot()() as Accumulator[T];
    public def calcResult():Any { throw new IllegalOperationException(); }
    public def acceptResult(result:Any):void { throw new IllegalOperationException(); }
}
