package x10.array;

import x10.regionarray.Inequalities;

/** The inequalities of a region, as the matrix that X10 first let programs see. */
@Before("2.1.2")
public class PolyMat(rank:Int) extends Mat[PolyRow] {
    private val isSimplified:Boolean;

    public def this(rows:Int, cols:Int, entry:(Int, Int)=>Int, isSimplified:Boolean) {
        super(rows, cols, new Rail[PolyRow](rows, (i:Long) => new PolyRow(cols, (j:Int) => entry(i as Int, j))));
        property(cols - 1n);
        this.isSimplified = isSimplified;
    }

    static def of(rank:Int, all:Inequalities, isSimplified:Boolean):PolyMat =
        new PolyMat(all.count() as Int, rank + 1n, (i:Int, j:Int) => all.entry(i, j) as Int, isSimplified);

    def inequalities():Inequalities {
        var all:Inequalities = Inequalities.NONE;
        for (row in this) all = PolyRow.add(row, all);
        return all;
    }

    public def simplifyAll():PolyMat = isSimplified ? this : of(rank, inequalities().irredundant(), true);
    public operator this || (that:PolyMat):PolyMat = of(rank, inequalities().and(that.inequalities()), false);

    public def toString():String {
        var text:String = "";
        for (row in this) text += (text.length() == 0n ? "" : " && ") + row;
        return "(" + text + ")";
    }
}
