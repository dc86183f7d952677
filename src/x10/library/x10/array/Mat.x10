package x10.array;

@Before("2.1.2")
public abstract class Mat[T](rows:Int, cols:Int) implements (Int)=>T, Iterable[T] {
    private val all:Rail[T];

    public def this(rows:Int, cols:Int, all:Rail[T]) {
        property(rows, cols);
        this.all = all;
    }

    public operator this(row:Int):T = all(row);
    public def iterator():Iterator[T] = all.iterator();
}
