// expect: verified
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.PriorityBlockingQueue;

public class BulkOperations {
    public static void main(String[] args) throws Exception {
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(3, false, List.of(1, 2, 3));
        try {
            queue.drainTo(new ArrayBlockingQueue<>(1));
            assert false;
        } catch (IllegalStateException full) {
            assert queue.toString().equals("[2, 3]");
        }
        Thread remover = new Thread(() -> queue.removeIf(item -> true));
        remover.start();
        assert queue.size() != 1;
        remover.join();

        BlockingQueue<Integer> heap = new PriorityBlockingQueue<>(List.of(3, 1, 2));
        assert heap.retainAll(List.of(2, 3)) && heap.removeAll(List.of(3)) && heap.contains(2) && heap.size() == 1;

        // A present key is found without the lock that the function holds.
        Map<Integer, Integer> map = new ConcurrentHashMap<>(Map.of(1, 1));
        map.compute(1, (key, old) -> map.computeIfAbsent(1, same -> 5) + map.putIfAbsent(1, 5));
        assert map.get(1) == 2;
        map.clear();
        assert map.isEmpty() && map.get(1) == null;
    }
}
