// expect: assertion
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** An iteration can see a later insertion and miss an earlier one. */
public class MapIterationIsWeak {
    public static void main(String[] args) {
        Map<Integer, String> map = new ConcurrentHashMap<>();
        new Thread(() -> {
            map.put(1, "first");
            map.put(2, "second");
        }).start();
        Iterator<Integer> keys = map.keySet().iterator();
        assert !keys.hasNext() || keys.next() == 1;
    }
}
