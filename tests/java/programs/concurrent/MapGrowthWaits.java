// expect: deadlock
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;

public class MapGrowthWaits {
    public static void main(String[] args) {
        Map<Integer, Integer> map = new ConcurrentHashMap<>(2);
        Phaser both = new Phaser(2);
        new Thread(() -> map.computeIfAbsent(0, key -> {
            both.arriveAndAwaitAdvance();
            return both.arriveAndAwaitAdvance();
        })).start();
        both.arriveAndAwaitAdvance();
        map.put(1, 1);
        map.put(2, 2);
        map.put(3, 3);
        both.arrive();
    }
}
