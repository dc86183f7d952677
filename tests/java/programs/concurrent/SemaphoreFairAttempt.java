// expect: assertion
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** There are permits for both, but a fair attempt does not pass a thread that waits. */
public class SemaphoreFairAttempt {
    public static void main(String[] args) throws Exception {
        Semaphore permits = new Semaphore(0, true);
        new Thread(permits::acquireUninterruptibly).start();
        permits.release(2);
        assert permits.tryAcquire(0, TimeUnit.SECONDS);
    }
}
