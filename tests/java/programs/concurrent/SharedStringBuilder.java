// expect: data-race

public class SharedStringBuilder {
    static void inTwoThreads(Runnable work) throws InterruptedException {
        Thread other = new Thread(work);
        other.start();
        work.run();
        other.join();
    }

    public static void main(String[] args) throws Exception {
        StringBuilder builder = new StringBuilder();
        inTwoThreads(() -> builder.append(1));
    }
}
