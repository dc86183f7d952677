// READ AS: 2.1.2
// The expressions, variance and variables that later releases dropped.
public class Forms {
    static interface Source[+T] { def get():T; }
    static class Word implements Source[String] { public def get():String = "w"; }
    static def twice(n:Int) = 2 * n;

    public static def main(Array[String]) {
        val numbers = new Array[Long][1, 2];
        assert numbers.size() == 2 && numbers(1) == 2L;
        assert ([2] in 1..3) && !([4] in 1..3) && numbers(0)>-1;
        val add = Int.+, doubled = Forms.twice.(Int);
        assert add(1, doubled(3)) == 7;
        val source:Source[Any] = new Word();
        assert source.get().equals("w") && source instanceof Source[Comparable[String]];
        var x:Int = 1;
        val home = here;
        at (here.next()) at (home) x = 2;
        assert x == 2;
    }
}
