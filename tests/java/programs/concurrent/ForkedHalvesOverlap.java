// expect: data-race
import java.util.concurrent.ForkJoinTask;

public class ForkedHalvesOverlap {
    public static void main(String[] args) {
        int[] cells = new int[1];
        ForkJoinTask.invokeAll(ForkJoinTask.adapt(() -> cells[0]++), ForkJoinTask.adapt(() -> cells[0]++));
    }
}
