// expect: deadlock
import java.util.Timer;

public class TimerLeftRunning {
    static final Timer TIMER = new Timer();

    public static void main(String[] args) {
        assert TIMER != null;
    }
}
