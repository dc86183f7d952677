// expect: data-race
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

public class MapKeysOrderNothing {
    static int shared;

    public static void main(String[] args) {
        Map<String, String> map = new ConcurrentHashMap<>();
        new Thread(() -> {
            shared = 1;
            map.put("a", "a");
        }).start();
        map.put("b", "b");
        shared = 2;
    }
}
