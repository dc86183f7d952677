// expect: violation assertion
// Each task is registered just before it starts, so the first can pass the phaser before the second has joined.
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;

public class EarlyAdvance {
    public static void main(String[] args) {
        Phaser phaser = new Phaser();
        AtomicInteger loaded = new AtomicInteger();
        for (int i = 0; i < 2; i++) {
            phaser.register();
            new Thread(() -> {
                loaded.incrementAndGet();
                phaser.arriveAndAwaitAdvance();
                assert loaded.get() == 2;
                phaser.arriveAndDeregister();
            }).start();
        }
    }
}
