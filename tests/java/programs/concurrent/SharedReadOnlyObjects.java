// expect: verified
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

public class SharedReadOnlyObjects {
    static void inTwoThreads(Runnable work) throws InterruptedException {
        Thread other = new Thread(work);
        other.start();
        work.run();
        other.join();
    }

    public static void main(String[] args) throws Exception {
        Map<String, Integer> map = new HashMap<>(Map.of("a", 1));
        BigDecimal number = new BigDecimal("-12345678901234567890.5");
        inTwoThreads(() -> {
            assert map.keySet().size() == 1;
            assert number.precision() == 21 && number.unscaledValue().bitLength() == 67;
        });
    }
}
