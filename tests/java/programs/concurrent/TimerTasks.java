// expect: verified
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

public class TimerTasks {
    static int runs;

    public static void main(String[] args) throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        Timer timer = new Timer();
        TimerTask twice = new TimerTask() {
            @Override
            public void run() {
                if (++runs == 2) {
                    assert cancel();
                    done.countDown();
                }
            }
        };
        timer.schedule(twice, 1, 1);
        done.await();
        assert runs == 2 && !twice.cancel();
        timer.cancel();
        try {
            timer.schedule(twice, 1);
            assert false;
        } catch (IllegalStateException expected) {
            assert expected.getMessage().equals("Timer already cancelled.");
        }

        // Without core threads, a pool lets the program end once its last task is cancelled.
        new ScheduledThreadPoolExecutor(0).schedule(() -> { }, 1, TimeUnit.SECONDS).cancel(false);
    }
}
