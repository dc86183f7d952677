package x10.array;

/** A linear form: a coefficient for each axis, and then a constant. */
@Before("2.1.2")
class Row(cols:Int) implements (Int)=>Int {
    val entries:Rail[Int];

    def this(cols:Int, entry:(Int)=>Int) {
        property(cols);
        entries = Rail.makePinned[Int](cols, entry);
    }

    public operator this(column:Int):Int = entries(column);
    public operator this(column:Int)=(value:Int):Int = entries(column) = value;
}
