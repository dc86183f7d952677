package x10.array;

import x10.regionarray.Inequalities;

/** Says that its linear form is at most 0. */
@Before("2.1.2")
public class PolyRow(rank:Int) extends ValRow {
    def this(cols:Int, entry:(Int)=>Int) {
        super(cols, entry);
        property(cols - 1n);
    }

    static def add(row:Row, to:Inequalities):Inequalities =
        to.and(Point.make(row.cols - 1, (axis:Long) => row(axis as Int) as Long), row(row.cols - 1n));

    public def toString():String = PolyRow.add(this, Inequalities.NONE).toString();
}
