// expect: verified
import java.util.Random;

public class SharedRandom {
    public static void main(String[] args) throws Exception {
        Random random = new Random();
        Thread other = new Thread(() -> random.nextInt(10));
        other.start();
        assert random.nextLong() != random.nextLong();
        random.setSeed(1);
        other.join();
        random.setSeed(7);
        assert random.nextInt() == new Random(7).nextInt();
    }
}
