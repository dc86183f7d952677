package x10.array;

import x10.regionarray.Inequalities;

@Before("2.1.2")
public class PolyMatBuilder(rank:Int) extends MatBuilder {
    @Inline public static val GE:Int = 0n;
    @Inline public static val LE:Int = 1n;

    public def this(rank:Int) {
        super(rank + 1n);
        property(rank);
    }

    /** Sums and differences of these spell a linear form, in base 4 with digits from -2 to 1. */
    public static def X(axis:Int):Int = 1n << (2n * axis);

    public def add(form:Int, relation:Int, bound:Int):void {
        val sign = relation == LE ? 1n : -1n;
        add((column:Int) => sign * (column == rank ? -bound : digit(form, column)));
    }

    private static def digit(form:Int, axis:Int):Int =
        axis == 0n ? ((form + 2n) & 3n) - 2n : digit((form + 2n) >> 2n, axis - 1n);

    public def toSortedPolyMat(isSimplified:Boolean):PolyMat {
        var all:Inequalities = Inequalities.NONE;
        for (row in mat) all = PolyRow.add(row, all);
        return PolyMat.of(rank, all, isSimplified);
    }
}
