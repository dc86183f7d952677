// expect: verified -D N=3
// expect: violation deadlock -D BUG=true -D N=3
// Peterson's filter lock: N activities each enter once. Every access is its own atomic step.
public class Filter {
    static val N = 4;
    static val BUG = false;
    public static def main(Rail[String]) {
        val level = new Rail[Long](N), victim = new Rail[Long](N), inside = new Cell[Long](0);
        finish for (me in 0..(N - 1)) async {
            for (l in 1..(BUG ? N - 2 : N - 1)) {
                atomic level(me) = l;
                atomic victim(l) = me;
                for (k in 0..(N - 1)) if (k != me) when (level(k) < l || victim(l) != me) {}
            }
            atomic { inside() += 1; assert inside() == 1; }
            atomic inside() -= 1;
            atomic level(me) = 0;
        }
    }
}
