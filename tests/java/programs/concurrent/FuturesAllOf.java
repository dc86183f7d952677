// expect: verified
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

public class FuturesAllOf {
    public static void main(String[] args) {
        int[] cells = new int[2];
        CompletableFuture<?> first = CompletableFuture.runAsync(() -> cells[0] = 1);
        CompletableFuture<?> second = CompletableFuture.runAsync(() -> cells[1] = 1 / args.length);
        try {
            CompletableFuture.allOf(CompletableFuture.allOf(second), first).join();
            assert false;
        } catch (CompletionException expected) {
            assert expected.getCause() instanceof ArithmeticException && cells[0] == 1;
        }
    }
}
