// expect: verified
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

public class MapUpdates {
    record Key(int number) {
        @Override
        public int hashCode() {
            return 0;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && key.number == number;
        }
    }

    public static void main(String[] args) throws Exception {
        Map<Key, Integer> counts = new ConcurrentHashMap<>();
        Set<String> claimed = ConcurrentHashMap.newKeySet();
        AtomicInteger winners = new AtomicInteger();
        Runnable work = () -> {
            counts.merge(new Key(1), 1, Integer::sum);
            counts.computeIfAbsent(new Key(2), key -> winners.incrementAndGet());
            if (claimed.add("prize")) {
                winners.incrementAndGet();
            }
        };
        Thread other = new Thread(work);
        other.start();
        work.run();
        other.join();
        assert counts.size() == 2 && counts.get(new Key(1)) == 2 && winners.get() == 2;
        assert !counts.remove(new Key(1), 1) && counts.replace(new Key(1), 2, 3) && counts.containsValue(3);

        Map<Integer, Integer> squares = new ConcurrentHashMap<>();
        for (int i = 19; i >= 0; i--) {
            squares.put(i, i * i);
        }
        squares.keySet().removeIf(n -> n % 6 != 0);
        assert squares.toString().equals("{0=0, 6=36, 12=144, 18=324}");
        List<String> list = new CopyOnWriteArrayList<>(List.of("a"));
        for (String item : list) {
            list.add(item);
        }
        assert list.size() == 2;
    }
}
