// expect: verified
// expect: violation assertion -D BUG=true
// P workers count N values into ten buckets, each count under atomic, and keep the largest.
public class Histogram {
    static val N = 40;
    static val BUG = false;
    static val P = 4;
    public static def main(Rail[String]) {
        val buckets = new Rail[Long](10);
        val largest = new Cell[Long](0);
        finish for (p in 0..(P - 1)) async for (var i:Long = p; i < N; i += P) {
            val value = i * 7919 % 1009;
            if (!BUG || i < N - 1) atomic buckets(value % 10)++;
            atomic if (value > largest()) largest() = value;
        }
        var total:Long = 0;
        for (count in buckets) total += count;
        assert total == N && largest() < 1009;
    }
}
