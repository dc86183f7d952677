// expect: verified -D N=3
// expect: violation uncaught-exception -D BUG=true -D N=3
import x10.util.concurrent.AtomicReference;
// A lock-free stack: N activities each push a node and pop one.
public class Treiber {
    static val N = 4;
    static val BUG = false;
    static class Node { val item:Long; var next:Node; def this(item:Long) { this.item = item; } }
    public static def main(Rail[String]) {
        val top = new AtomicReference[Node](null);
        val taken = new Rail[Long](N);
        finish for (me in 0..(N - 1)) async {
            val node = new Node(me);
            do { node.next = top.get(); } while (!top.compareAndSet(node.next, node));
            var seen:Node;
            if (BUG) { seen = top.get(); top.set(seen.next); }
            else do { seen = top.get(); } while (!top.compareAndSet(seen, seen.next));
            if (BUG) atomic taken(seen.item) += 1; else taken(seen.item) += 1;
        }
        for (count in taken) assert count == 1;
    }
}
