// expect: uncaught-exception
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public class PoolTaskThrows {
    public static void main(String[] args) {
        ExecutorService pool = Executors.newFixedThreadPool(1);
        pool.execute(() -> args[0] = "none");
        pool.shutdown();
    }
}
