package x10.compiler;

/** The reducer of a collecting finish at one place, with the zero that all its workers start from. */
abstract class Collector {
    abstract def copyHere():Collector;

    static def make[T](reducer:Reducible[T]):Collector = new Of[T](reducer);
    static def copy(collector:Collector):Collector = collector.copyHere();
    static def combine[T](reducer:Reducible[T], partial:T, offered:T):T = reducer(partial, offered);

    /** Other places send the sums of their batches home, and then home adds its own partial results. */
    static def result[T](parts:Rail[Any]):T {
        val home = parts(0) as Of[T];
        var total:T = home.zero;
        for (var first:Long = after(parts, 0); first < parts.size; first = after(parts, first)) {
            val sum = fold[T](parts, first, (parts(first) as Of[T]).zero);
            total = home.reducer(total, Machine.deepCopy[T](sum));
        }
        return fold[T](parts, 0, total);
    }

    private static def after(parts:Rail[Any], first:Long):Long = first + 2 + (parts(first + 1) as Long);

    private static def fold[T](parts:Rail[Any], first:Long, start:T):T {
        val reducer = (parts(first) as Of[T]).reducer;
        var total:T = start;
        for (i in (first + 2)..(after(parts, first) - 1)) total = reducer(total, parts(i) as T);
        return total;
    }

    /** The machine reads these two fields. */
    private static final class Of[T] extends Collector {
        val reducer:Reducible[T];
        val zero:T;

        def this(reducer:Reducible[T]) {
            this.reducer = reducer;
            zero = reducer.zero();
        }

        def copyHere():Collector = new Of[T](Copier.copyReducer[Reducible[T]](reducer));
    }
}
