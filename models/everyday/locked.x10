// expect: verified
// expect: violation data-race -D BUG=true
import x10.util.concurrent.Lock;
// P workers share N additions to one counter under a lock.
public class Locked {
    static val N = 40;
    static val BUG = false;
    static val P = 4;
    var count:Long = 0;
    public static def main(Rail[String]) {
        val lock = new Lock(), shared = new Locked();
        finish for (p in 1..P) async for (i in 1..(N / P)) {
            if (BUG && p == P && i == N / P) { shared.count += p; continue; }
            lock.lock();
            try { shared.count += p; } finally { lock.unlock(); }
        }
        assert shared.count == N / P * P * (P + 1) / 2;
    }
}
