// expect: uncaught-exception
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

public class QueueCheckThenPoll {
    public static void main(String[] args) {
        Queue<Integer> queue = new ConcurrentLinkedQueue<>(List.of(1));
        Runnable drain = () -> {
            while (!queue.isEmpty()) {
                queue.remove();
            }
        };
        new Thread(drain).start();
        drain.run();
    }
}
