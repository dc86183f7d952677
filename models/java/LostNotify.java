// expect: violation deadlock
// Main waits without looking whether the answer is there, so a quick worker notifies nobody.
public class LostNotify {
    private int answer;

    synchronized void put(int value) {
        answer = value;
        notify();
    }

    synchronized int take() throws InterruptedException {
        wait();
        return answer;
    }

    public static void main(String[] args) throws InterruptedException {
        LostNotify mailbox = new LostNotify();
        new Thread(() -> mailbox.put(42)).start();
        System.out.println(mailbox.take());
    }
}
