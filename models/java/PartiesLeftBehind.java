// expect: violation deadlock
// A sender arrives and ends without deregistering, so the second round waits for a party that is gone.
import java.util.concurrent.Phaser;

public class PartiesLeftBehind {
    public static void main(String[] args) {
        Phaser pending = new Phaser(1);
        for (int round = 0; round < 2; round++) {
            pending.register();
            new Thread(pending::arrive).start();
            pending.arriveAndAwaitAdvance();
        }
    }
}
