// expect: verified
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Exchanger;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

public class SmallSynchronisers {
    static int guarded;
    static volatile boolean mayGo;

    public static void main(String[] args) throws Exception {
        Semaphore mutex = new Semaphore(1);
        CountDownLatch done = new CountDownLatch(2);
        Exchanger<int[]> exchanger = new Exchanger<>();
        Thread main = Thread.currentThread();
        for (int i = 1; i <= 2; i++) {
            int own = i;
            new Thread(() -> {
                try {
                    assert exchanger.exchange(new int[] {own})[0] == 3 - own;
                    mutex.acquire();
                } catch (InterruptedException unexpected) {
                    throw new AssertionError(unexpected);
                }
                if (++guarded == 2) {
                    mayGo = true;
                    LockSupport.unpark(main);
                }
                mutex.release();
                done.countDown();
            }).start();
        }
        while (!mayGo) {
            LockSupport.park();
        }
        done.await();
        done.countDown();
        assert guarded == 2 && done.getCount() == 0 && mutex.drainPermits() == 1;
        assert !mutex.tryAcquire(1, TimeUnit.MILLISECONDS);
        try {
            exchanger.exchange(null, 1, TimeUnit.MILLISECONDS);
            assert false;
        } catch (TimeoutException expected) {
            assert mutex.availablePermits() == 0;
        }
    }
}
