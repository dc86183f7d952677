// expect: data-race
import java.util.concurrent.atomic.AtomicInteger;

public class AtomicReadsOrderNothing {
    static int shared;

    public static void main(String[] args) {
        AtomicInteger unchanged = new AtomicInteger();
        new Thread(() -> {
            shared = 1;
            unchanged.get();
        }).start();
        unchanged.get();
        shared = 2;
    }
}
