package x10.lang;

public final class Cell[T] {
    public var value:T;

    public def this(value:T) { this.value = value; }

    public static def make[T](value:T):Cell[T] = new Cell[T](value);
    public static operator [T] (value:T):Cell[T] = new Cell[T](value);

    @Before("2.2.0") public static operator [T] (cell:Cell[T]):T = cell.value;
    public operator this():T = value;
    public operator this(value:T):void { this.value = value; }
    public operator this()=(value:T):void { this.value = value; }
    public def set(value:T):T = this.value = value;
    public def toString():String = "Cell(" + value + ")";
}
