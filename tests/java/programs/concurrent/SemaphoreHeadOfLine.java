// expect: deadlock
import java.util.concurrent.Semaphore;

/** The thread that wants one permit can be stuck behind the one that wants two, even if the semaphore is not fair. */
public class SemaphoreHeadOfLine {
    public static void main(String[] args) throws Exception {
        Semaphore permits = new Semaphore(0);
        new Thread(() -> permits.acquireUninterruptibly(2)).start();
        Thread modest = new Thread(permits::acquireUninterruptibly);
        modest.start();
        permits.release();
        modest.join();
        permits.release(2);
    }
}
