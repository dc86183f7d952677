package x10.lang;

/** An update is an atomic block at home, and reading the total is a plain read there. */
public class Accumulator[T] extends Acc {
    private val reducer:Reducible[T];
    private val total:GlobalRef[Cell[T]];

    public def this(reducer:Reducible[T]) {
        this.reducer = reducer;
        total = GlobalRef[Cell[T]](new Cell[T](reducer.zero()));
    }

    public operator this <- (value:T):void {
        at (total.home) atomic total().value = reducer(total().value, value);
    }

    public operator this()=(value:T):void {
        at (total.home) atomic total().value = value;
    }

    public operator this():T = at (total.home) total().value;
    public def supply(value:Any):void { this <- (value as T); }
    public def reset(value:Any):void { this() = value as T; }
    public def result():Any = this();
    public def home():Place = total.home;
}
