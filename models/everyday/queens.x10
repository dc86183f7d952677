// expect: verified -D N=6
// expect: violation assertion -D BUG=true -D N=6
// Sequential backtracking under a few activities: the speed of the interpreter.
public class Queens {
    static val N = 10;
    static val BUG = false;

    static def count(row:Long, columns:Rail[Long]):Long {
        if (row == N) return 1;
        var found:Long = 0;
        for (column in 0..(N - 1)) {
            var safe:Boolean = true;
            for (var other:Long = 0; other < row && safe; other++)
                safe = columns(other) != column && Math.abs(columns(other) - column) != row - other;
            if (safe) { columns(row) = column; found += count(row + 1, columns); }
        }
        return found;
    }

    public static def main(Rail[String]) {
        val total = new Cell[Long](0);
        finish for (first in 0..(N - 1)) async {
            val columns = new Rail[Long](N);
            columns(0) = first;
            val found = count(1, columns);
            if (BUG) { var old:Long; atomic old = total(); atomic total() = old + found; } else atomic total() += found;
        }
        val solutions = [1, 1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200, 73712];
        assert total() == solutions(N);
    }
}
