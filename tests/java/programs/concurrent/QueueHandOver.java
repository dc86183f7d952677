// expect: verified
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;

public class QueueHandOver {
    static void pass(BlockingQueue<int[]> queue) throws Exception {
        Thread producer = new Thread(() -> {
            try {
                queue.put(new int[] {1});
                queue.put(new int[] {2});
            } catch (InterruptedException unexpected) {
                throw new AssertionError(unexpected);
            }
        });
        producer.start();
        assert queue.take()[0]++ == 1 && queue.take()[0]++ == 2;
        producer.join();
        assert queue.isEmpty() && queue.poll() == null && queue.poll(1, TimeUnit.MILLISECONDS) == null;
    }

    public static void main(String[] args) throws Exception {
        pass(new ArrayBlockingQueue<>(1));
        pass(new LinkedBlockingQueue<>());
        pass(new LinkedBlockingDeque<>(1));
        pass(new SynchronousQueue<>());
        pass(new PriorityBlockingQueue<>(1, Comparator.comparingInt(item -> item[0])));
        assert !new SynchronousQueue<String>().offer("nobody waits");

        BlockingDeque<String> deque = new LinkedBlockingDeque<>(3);
        deque.add("b");
        deque.push("a");
        deque.putLast("c");
        assert !deque.offerFirst("d") && deque.toString().equals("[a, b, c]");
        assert deque.descendingIterator().next().equals("c");
        assert deque.remove("b") && deque.takeLast().equals("c") && deque.remainingCapacity() == 2;
        List<String> rest = new ArrayList<>();
        assert deque.drainTo(rest) == 1 && rest.equals(List.of("a"));
        Deque<Integer> free = new ConcurrentLinkedDeque<>(List.of(1, 2, 3, 4));
        assert free.removeIf(n -> n % 2 == 0) && free.size() == 2 && free.peekLast() == 3;
    }
}
