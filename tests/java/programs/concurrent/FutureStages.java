// expect: verified
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

public class FutureStages {
    static int effect;

    public static void main(String[] args) throws Exception {
        CompletableFuture<Integer> left = CompletableFuture.supplyAsync(() -> ++effect).thenApply(n -> n + effect);
        CompletableFuture<Integer> right = new CompletableFuture<>();
        CompletableFuture<Integer> sum = left.thenCombine(right, Integer::sum)
            .thenCompose(CompletableFuture::completedFuture);
        assert right.complete(3) && !right.complete(4) && sum.get() == 5;

        CompletableFuture<Integer> failed = sum.thenApplyAsync(n -> n / args.length);
        assert failed.thenApply(n -> 0).exceptionally(e -> e instanceof CompletionException ? 1 : 2).join() == 1;
        try {
            CompletableFuture.allOf(sum, failed).join();
            assert false;
        } catch (CompletionException expected) {
            assert expected.getCause() instanceof ArithmeticException;
        }
        assert CompletableFuture.anyOf(new CompletableFuture<>(), sum).join().equals(5);
        assert new CompletableFuture<Integer>().completeOnTimeout(6, 1, TimeUnit.MILLISECONDS).join() == 6;
    }
}
