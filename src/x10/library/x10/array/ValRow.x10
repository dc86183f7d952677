package x10.array;

@Before("2.1.2")
public class ValRow extends Row {
    public def this(cols:Int, entry:(Int)=>Int) { super(cols, entry); }
    public def this(entries:Rail[Int]) { this(entries.size as Int, (column:Int) => entries(column)); }

    public operator this(column:Int)=(value:Int):Int { throw new IllegalOperationException("the row is immutable"); }
}
