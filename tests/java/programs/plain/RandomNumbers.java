// expect: verified
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;

public class RandomNumbers {
    static void show(Object... values) {
        String line = "";
        for (Object value : values) {
            line += value + " | ";
        }
        System.out.println(line);
    }

    static void fails(Callable<?> action) {
        try {
            System.out.println("gives " + action.call());
        } catch (Exception failure) {
            System.out.println(failure);
        }
    }

    public static void main(String[] args) throws Exception {
        Random random = new Random(42);
        show(random.nextInt(), random.nextInt(10), random.nextInt(64), random.nextInt(1_500_000_000),
            random.nextLong());
        show(random.nextDouble(), random.nextFloat(), random.nextBoolean(), random.nextInt(5, 9),
            random.nextLong(1000));
        show((float) random.nextGaussian(), (float) random.nextGaussian(), random.nextDouble(2, 3));
        byte[] bytes = new byte[6];
        random.setSeed(7);
        random.nextBytes(bytes);
        show(Arrays.toString(bytes), Arrays.toString(random.ints(4, 0, 100).toArray()), random.doubles(2).sum());
        fails(() -> random.nextInt(0));
        SplittableRandom splittable = new SplittableRandom(1);
        show(splittable.nextInt(100), splittable.split().nextLong(), splittable.nextDouble());

        double unseeded = Math.random();
        int local = ThreadLocalRandom.current().nextInt(3, 6);
        assert unseeded >= 0 && unseeded < 1 && unseeded != Math.random() && local >= 3 && local < 6;
        assert new Random().nextLong() != new Random().nextLong();
        assert new SplittableRandom().nextLong() != new SplittableRandom().nextLong();
        assert !UUID.randomUUID().equals(UUID.randomUUID());
        show(UUID.randomUUID().version(), new UUID(0x123456789abcdefL, -2));
    }
}
