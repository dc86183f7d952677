// expect: violation deadlock
// Main is a party, and joins workers that wait for it.
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;

public class ParentStaysRegistered {
    public static void main(String[] args) throws InterruptedException {
        Phaser phaser = new Phaser(1);
        List<Thread> workers = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            phaser.register();
            workers.add(new Thread(phaser::arriveAndAwaitAdvance));
        }
        workers.forEach(Thread::start);
        for (Thread worker : workers) {
            worker.join();
        }
    }
}
