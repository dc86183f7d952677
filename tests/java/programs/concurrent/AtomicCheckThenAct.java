// expect: assertion
import java.util.concurrent.atomic.AtomicInteger;

public class AtomicCheckThenAct {
    public static void main(String[] args) throws Exception {
        AtomicInteger count = new AtomicInteger();
        Thread other = new Thread(() -> count.set(count.get() + 1));
        other.start();
        count.set(count.get() + 1);
        other.join();
        assert count.get() == 2;
    }
}
