import x10.util.*;
import x10.util.concurrent.*;

def lasts(millis:Long, body:()=>void) {
    val start = System.nanoTime();
    body();
    assert System.nanoTime() - start >= millis * 1000000;
}

assert System.currentTimeMillis() < Timer.milliTime();
lasts(50, () => { System.sleep(50); });
lasts(10000, () => { for (1..100) System.sleep(100); });
lasts(7000, () => { finish at (Place(1)) async System.sleep(7000); });
lasts(9000, () => { val done = new Cell(false); async { System.sleep(9000); atomic done() = true; } when (done()) { } });
lasts(9000, () => { Future.make[Boolean](() => System.sleep(9000)).force(); });
lasts(9000, () => { val c = Clock.make(); async clocked(c) System.sleep(9000); c.advance(); c.drop(); });
lasts(5000, () => { new Condition().await(5000000000); });

val deadline = System.currentTimeMillis() + 600000;
var rounds:Long = 0;
finish async while (System.currentTimeMillis() < deadline) rounds++;
assert rounds > 1 && System.currentTimeMillis() > deadline;

assert new Date().before(new Date());
Expect.text(new Date(951827696000), "Tue Feb 29 12:34:56 UTC 2000");
