// expect: data-race
import java.text.SimpleDateFormat;
import java.util.Date;

public class SharedDateFormat {
    static void inTwoThreads(Runnable work) throws InterruptedException {
        Thread other = new Thread(work);
        other.start();
        work.run();
        other.join();
    }

    public static void main(String[] args) throws Exception {
        SimpleDateFormat format = new SimpleDateFormat("HH:mm");
        inTwoThreads(() -> format.format(new Date()));
    }
}
