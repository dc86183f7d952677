package x10.lang;

/** An update is an atomic block at home, and reading the total is a plain read there. */
public class Accumulator[T] extends Acc {
    private val total:Total[T];

    public def this(reducer:Reducible[T]) { total = new Total[T](reducer); }

    public operator this <- (value:T):void { total.add(value); }
    public operator this()=(value:T):void { total.set(value); }
    public operator this():T = total.get();
    public def supply(value:Any):void { total.add(value as T); }
    public def reset(value:Any):void { total.set(value as T); }
    public def result():Any = total.get();
    public def home():Place = total.home;

    @Uncopied
    private static final class Total[T] {
        val home:Place = here;
        private val reducer:Reducible[T];
        private var sum:T;

        def this(reducer:Reducible[T]) {
            this.reducer = reducer;
            sum = reducer.zero();
        }

        def add(value:T):void { at (home) atomic sum = reducer(sum, value); }
        def set(value:T):void { at (home) atomic sum = value; }
        def get():T = at (home) sum;
    }
}
