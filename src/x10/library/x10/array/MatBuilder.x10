package x10.array;

import x10.util.ArrayList;

@Before("2.1.2")
public class MatBuilder {
    protected val mat:ArrayList[Row] = new ArrayList[Row]();
    protected val cols:Int;

    public def this(cols:Int) { this.cols = cols; }

    public def this(rows:Int, cols:Int) {
        this(cols);
        growTo(rows);
    }

    private def growTo(rows:Int):void { while (mat.size() < rows) add((Int) => 0n); }

    public def add(row:Row):void { mat.add(row); }
    public def add(entry:(Int)=>Int):void { mat.add(new Row(cols, entry)); }
    public operator this(i:Int, j:Int):Int = mat(i)(j);

    public operator this(i:Int, j:Int)=(value:Int):Int {
        growTo(i + 1n);
        return mat(i)(j) = value;
    }

    public def setRow(i:Int, j:Int, count:Int, value:(Int)=>Int):void { setLine(i, 0n, j, 1n, count, value); }
    public def setColumn(i:Int, j:Int, count:Int, value:(Int)=>Int):void { setLine(i, 1n, j, 0n, count, value); }
    public def setDiagonal(i:Int, j:Int, count:Int, value:(Int)=>Int):void { setLine(i, 1n, j, 1n, count, value); }

    private def setLine(i:Int, down:Int, j:Int, across:Int, count:Int, value:(Int)=>Int):void {
        for (k in 0n..(count - 1n)) this(i + k * down, j + k * across) = value(k);
    }
}
