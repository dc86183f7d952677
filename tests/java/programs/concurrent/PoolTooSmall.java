// expect: deadlock
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;

public class PoolTooSmall {
    public static void main(String[] args) {
        Phaser phaser = new Phaser(3);
        ExecutorService pool = Executors.newFixedThreadPool(2);
        for (int i = 0; i < 3; i++) {
            pool.execute(phaser::arriveAndAwaitAdvance);
        }
        pool.shutdown();
    }
}
