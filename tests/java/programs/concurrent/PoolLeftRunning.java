// expect: deadlock
import java.util.concurrent.Executors;

public class PoolLeftRunning {
    public static void main(String[] args) throws Exception {
        assert Executors.newSingleThreadExecutor().submit(() -> 1).get() == 1;
    }
}
