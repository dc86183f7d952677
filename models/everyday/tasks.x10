// expect: verified
// expect: violation data-race -D BUG=true
import x10.util.concurrent.AtomicLong;
// Dynamic scheduling: P workers take the next of N tasks from a shared counter.
public class Tasks {
    static val N = 20;
    static val BUG = false;
    static val P = 4;
    public static def main(Rail[String]) {
        val next = new AtomicLong(0);
        val squares = new Rail[Long](N);
        finish for (p in 1..P) async {
            for (var task:Long = next.getAndIncrement(); task < N; task = next.getAndIncrement()) {
                squares(task) = task * task;
                if (BUG && task == N - 1) squares(task - 1) = (task - 1) * (task - 1);
            }
        }
        for (i in 0..(N - 1)) assert squares(i) == i * i;
    }
}
