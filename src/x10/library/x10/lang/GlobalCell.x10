package x10.lang;

public final class GlobalCell[T] {
    private val root:GlobalRef[Cell[T]];

    public def this(value:T) { root = GlobalRef[Cell[T]](new Cell[T](value)); }

    public static def make[T](value:T):GlobalCell[T] = new GlobalCell[T](value);

    @Before("2.2.0") public static operator [T] (cell:GlobalCell[T]):T = cell();
    public operator this():T = at (root.home) root().value;
    public operator this(value:T):void { set(value); }
    public operator this()=(value:T):void { set(value); }
    public def toString():String = root.toString();

    public def set(value:T):T {
        at (root.home) { root().value = value; }
        return value;
    }
}
