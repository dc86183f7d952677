// expect: violation data-race outside-fragment
/** buffer.x10 with a seeded bug: the total is updated outside the atomic block. */
public class buffer_total_bug {
    static val N = 2;
    static val K = 2;
    static val C = 2;

    val slots:Rail[Long] = new Rail[Long](C);
    var head:Long = 0;
    var count:Long = 0;
    var total:Long = 0;

    def put(item:Long):void {
        when (count < C) {
            slots((head + count) % C) = item;
            count++;
        }
    }

    def take():void {
        var item:Long = 0;
        when (count > 0) {
            item = slots(head);
            slots(head) = 0;
            head = (head + 1) % C;
            count--;
        }
        total += item;
    }

    def run():void {
        finish {
            for (id in 1..N) async {
                for (k in 0..(K-1)) put(id);
            }
            for (j in 1..N) async {
                for (k in 0..(K-1)) take();
            }
        }
        assert total == K * N * (N + 1) / 2;
    }

    public static def main(args:Rail[String]):void {
        new buffer_total_bug().run();
    }
}
