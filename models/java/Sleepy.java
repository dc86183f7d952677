// expect: violation data-race
// Main sleeps where it should join. However long that takes, it orders nothing.
public class Sleepy {
    static int answer;

    public static void main(String[] args) throws InterruptedException {
        new Thread(() -> answer = 42).start();
        Thread.sleep(1000);
        System.out.println(answer);
    }
}
