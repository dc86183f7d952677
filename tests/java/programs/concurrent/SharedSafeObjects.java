// expect: verified
import java.util.Random;

public class SharedSafeObjects {
    static void inTwoThreads(Runnable work) throws InterruptedException {
        Thread other = new Thread(work);
        other.start();
        work.run();
        other.join();
    }

    public static void main(String[] args) throws Exception {
        Random random = new Random(1);
        StringBuffer buffer = new StringBuffer();
        Exception failure = new Exception();
        inTwoThreads(() -> {
            buffer.append(random.nextInt(10));
            failure.addSuppressed(new Error());
        });
        assert buffer.toString().equals("58") || buffer.toString().equals("85");
        assert failure.getSuppressed().length == 2;
    }
}
