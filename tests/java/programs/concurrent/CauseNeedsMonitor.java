// expect: deadlock
public class CauseNeedsMonitor {
    public static void main(String[] args) throws Exception {
        Exception failure = new Exception();
        Thread asker = new Thread(failure::getCause);
        synchronized (failure) {
            asker.start();
            asker.join();
        }
    }
}
