// expect: data-race
import java.util.concurrent.CountDownLatch;

public class LatchTooEarly {
    static int result;

    public static void main(String[] args) throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        new Thread(() -> {
            done.countDown();
            result = 1;
        }).start();
        done.await();
        assert result >= 0;
    }
}
