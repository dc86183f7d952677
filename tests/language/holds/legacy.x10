import x10.util.ArrayList;

public class legacy {
    static val N = 4;

    static class Job implements Comparable[Job] {
        val cost:int;
        def this(cost:int) { this.cost = cost; }
        public def compareTo(that:Job):int = { return cost - that.cost; }
    }

    static def total(a:Array[Int](1)):Int {
        var sum:Int = 0;
        for ([i] in a) sum += a(i);
        return sum;
    }

    public static def main(args:Array[String](1)):void {
        val count:Int = args.size > 0 ? Int.parse(args(0)) : N;
        assert 2147483647 + 1 < 0 && (1 as Any) instanceof Int && (args.size as Any) instanceof Int;
        val squares = new Array[Int](count, (i:Int) => i * i);
        val halves:Array[Double] = [0.5, 1];
        val rail:Rail[Int] = new Rail[Int](3, 7);
        assert total(squares) == 14 && total([1, 2, 3]) == 6 && total(rail) == 21 && halves(1) == 1.0;

        val square:Region = (1..2) * (1..3);
        val grid = new Array(square, ([i, j]:Point) => 10 * i + j);
        val corner:Point = [2, 3];
        assert grid(corner) == 23 && grid.region.max(1) == 3 && new Array[Byte](0..2, 1)(2) == 1;
        for (p in grid.region) { val i:Int = p(0); grid(p) -= i; }
        for (x in grid.values()) assert x < 22;

        val spread = DistArray.make[Int](Dist.makeBlock(0..3), 0);
        finish ateach (p in spread.dist) spread(p) = here.id;
        assert spread.reduce((a:Int, b:Int) => a + b, 0) == 2 && Place.MAX_PLACES == 2 && here.next().id == 1;

        val jobs = new ArrayList[Job]();
        for (i in 1..3) jobs.add(new Job(5 - i));
        for (var i:Int = 0; i < jobs.size(); i++) assert jobs(i).cost == 4 - i;
        val words = "a b".split(" ");
        val second:String = words(1);
        assert second.equals("b") && String.format("%d", [1 as Any]).equals("1");
        val lock:Object = new Object();

        val cell = new Array[Int](1);
        finish async {
            val c = Clock.make();
            async clocked(c) { cell(0) = 1; next; resume; next; }
            c.next();
            assert cell(0) == 1;
        }
        try { finish async throw new RuntimeException("old"); } catch (e:Throwable) { cell(0) = 2; }
        assert cell(0) == 2;
    }
}
