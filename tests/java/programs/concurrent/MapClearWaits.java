// expect: deadlock
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;

public class MapClearWaits {
    public static void main(String[] args) {
        Map<Integer, Integer> map = new ConcurrentHashMap<>(2);
        Phaser both = new Phaser(2);
        new Thread(() -> map.computeIfAbsent(0, key -> {
            both.arriveAndAwaitAdvance();
            return both.arriveAndAwaitAdvance();
        })).start();
        both.arriveAndAwaitAdvance();
        map.clear();
        both.arrive();
    }
}
