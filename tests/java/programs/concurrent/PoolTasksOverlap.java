// expect: data-race
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public class PoolTasksOverlap {
    static int shared;

    public static void main(String[] args) {
        ExecutorService pool = Executors.newCachedThreadPool();
        pool.execute(() -> shared++);
        pool.execute(() -> shared++);
        pool.shutdown();
    }
}
