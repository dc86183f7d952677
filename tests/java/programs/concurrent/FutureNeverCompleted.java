// expect: deadlock
import java.util.concurrent.CompletableFuture;

public class FutureNeverCompleted {
    public static void main(String[] args) {
        CompletableFuture<Integer> answer = new CompletableFuture<>();
        CompletableFuture.supplyAsync(() -> 1 / args.length).thenAccept(answer::complete);
        answer.join();
    }
}
