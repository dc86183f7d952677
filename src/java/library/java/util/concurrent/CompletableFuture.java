package java.util.concurrent;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import x10mc.Anonymous;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Outcomes;
import x10mc.Plumbing;
import x10mc.Waits;

/** The step that completes a future takes all that depends on it, which that thread then runs, latest first. */
public class CompletableFuture<T> implements Future<T>, CompletionStage<T>, Gate {
    @Anonymous
    private record Result<T>(T value, Throwable failure) {
        /** A failure as later stages see it. */
        <U> Result<U> passedOn() {
            boolean isWrapped = failure instanceof CompletionException;
            return new Result<>(null, isWrapped ? failure : new CompletionException(failure));
        }

        /** The program gets to see the failure. */
        Throwable told() {
            if (failure != null) {
                Machine.asks(original(failure));
            }
            return failure;
        }
    }

    @Anonymous
    private record Listener<T>(Consumer<Result<T>> action, Listener<T> earlier) { }

    /** What a stage makes of its source's result. It gives null if it will complete the target later. */
    private interface Stage<T, U> {
        Result<U> apply(Result<T> source, CompletableFuture<U> target);
    }

    private static final String OUTSIDERS = "futures that the program completes";
    private static final String WATCHERS = "futures that are not only waited for";

    /** Which results a stage acts on. It passes on the others without using its executor. */
    private static final int VALUES = 0;
    private static final int ALL = 1;

    /** Where programs only wait for futures, that of {@link #allOf} is completed by whoever waits for it. */
    private final CompletableFuture<?>[] parts;
    private boolean isDone;
    private Result<T> result;
    private Listener<T> latest;

    public CompletableFuture() {
        parts = null;
    }

    private CompletableFuture(CompletableFuture<?>[] parts) {
        this.parts = parts;
    }

    private CompletableFuture(Result<T> result) {
        parts = null;
        this.result = result;
        isDone = true;
    }

    private static <U> Result<U> value(U value) {
        return new Result<>(value, null);
    }

    private static Throwable original(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }

    private static <U> Result<U> thrown(Throwable failure) {
        Machine.keeps(original(failure));
        return new Result<U>(null, failure).passedOn();
    }

    public static <U> CompletableFuture<U> completedFuture(U value) {
        return new CompletableFuture<>(value(value));
    }

    public static <U> CompletableFuture<U> failedFuture(Throwable failure) {
        return new CompletableFuture<>(new Result<>(null, Objects.requireNonNull(failure)));
    }

    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new CompletableFuture<>();
    }

    public Executor defaultExecutor() {
        return usualExecutor();
    }

    private static Executor usualExecutor() {
        if (ForkJoinPool.getCommonPoolParallelism() == 1) {
            Machine.assume("CompletableFuture runs tasks on daemons, as with over 2 processors or from JDK 25 on");
        }
        return ForkJoinPool.commonPool();
    }

    @Override
    public CompletableFuture<T> toCompletableFuture() {
        return this;
    }

    @Override
    public final boolean isOpen(int ticket) {
        return isDone;
    }

    @Named("completes a future")
    private boolean settles(Result<T> end) {
        Machine.enter();
        if (isDone) {
            Machine.exit();
            return false;
        }
        isDone = true;
        result = end;
        Listener<T> listener = latest;
        latest = null;
        Machine.exit();
        for (; listener != null; listener = listener.earlier) {
            listener.action.accept(end);
        }
        return true;
    }

    private void listen(Consumer<Result<T>> action) {
        Machine.use(WATCHERS);
        Machine.assume("the stages that wait for a future are run in turn by the thread that completes it");
        Machine.enter();
        Result<T> known = result;
        if (known == null) {
            latest = new Listener<>(action, latest);
        }
        Machine.exit();
        if (known != null) {
            action.accept(known);
        }
    }

    @Named("looks at a future")
    private Result<T> peek() {
        Machine.enter();
        Result<T> known = result;
        Machine.exit();
        return known;
    }

    private Result<T> look() {
        Machine.use(WATCHERS);
        return peek();
    }

    /** Returns inside a step. */
    private int awaitEnd(boolean isInterruptible, long nanos) {
        if (parts != null) {
            for (CompletableFuture<?> part : parts) {
                int outcome = part.awaitEnd(isInterruptible, nanos);
                if (outcome != Waits.OPEN) {
                    return outcome;
                }
                Machine.exit();
            }
            settles(firstFailure(parts));
        }
        return Waits.await(this, 0, isInterruptible, nanos);
    }

    /** Runs a stage, unless its target has been completed in another way. */
    @Anonymous
    private record Run<T, U>(Stage<T, U> stage, Result<T> source, CompletableFuture<U> target) implements Runnable {
        @Plumbing
        @Override
        public void run() {
            if (Machine.isUsed(OUTSIDERS) && target.peek() != null) {
                return;
            }
            Result<U> end;
            try {
                end = stage.apply(source, target);
            } catch (Throwable failure) {
                end = thrown(failure);
            }
            if (end != null) {
                target.settles(end);
            }
        }
    }

    /** Without an executor, the stage runs in the thread that finds it due. */
    private <U> CompletableFuture<U> then(Executor executor, int scope, Object function, Stage<T, U> stage) {
        Objects.requireNonNull(function);
        CompletableFuture<U> target = newIncompleteFuture();
        listen(source -> {
            if (scope == VALUES && source.failure != null) {
                target.settles(source.passedOn());
            } else if (executor == null) {
                new Run<>(stage, source, target).run();
            } else {
                try {
                    executor.execute(new Run<>(stage, source, target));
                } catch (Throwable failure) {
                    target.settles(thrown(failure));
                }
            }
        });
        return target;
    }

    /** Gives null, for a stage. */
    private static <U> Result<U> relay(CompletionStage<U> from, CompletableFuture<U> target) {
        from.toCompletableFuture().listen(end -> target.settles(end.failure == null ? end : end.passedOn()));
        return null;
    }

    public CompletableFuture<T> copy() {
        CompletableFuture<T> target = newIncompleteFuture();
        relay(this, target);
        return target;
    }

    private CompletableFuture<T> supplied(Supplier<? extends T> supplier, Executor executor) {
        Objects.requireNonNull(supplier);
        executor.execute(new Run<Object, T>((nothing, target) -> value(supplier.get()), null, this));
        return this;
    }

    public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier, Executor executor) {
        Machine.use(OUTSIDERS);
        return supplied(supplier, executor);
    }

    public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier) {
        return completeAsync(supplier, defaultExecutor());
    }

    public static <U> CompletableFuture<U> supplyAsync(Supplier<U> supplier, Executor executor) {
        return new CompletableFuture<U>().supplied(supplier, executor);
    }

    public static <U> CompletableFuture<U> supplyAsync(Supplier<U> supplier) {
        return supplyAsync(supplier, usualExecutor());
    }

    public static CompletableFuture<Void> runAsync(Runnable action, Executor executor) {
        Objects.requireNonNull(action);
        CompletableFuture<Void> future = new CompletableFuture<>();
        executor.execute(new Run<Object, Void>((nothing, target) -> ran(action), null, future));
        return future;
    }

    public static CompletableFuture<Void> runAsync(Runnable action) {
        return runAsync(action, usualExecutor());
    }

    private static Result<Void> ran(Runnable action) {
        action.run();
        return value(null);
    }

    /** Completes when all have, with the first failure among them. */
    public static CompletableFuture<Void> allOf(CompletableFuture<?>... futures) {
        CompletableFuture<?>[] sources = checked(futures);
        if (!Machine.isUsed(OUTSIDERS) && !Machine.isUsed(WATCHERS)) {
            return new CompletableFuture<>(sources);
        }
        CompletableFuture<Void> target = new CompletableFuture<>();
        AtomicInteger missing = new AtomicInteger(sources.length);
        if (sources.length == 0) {
            target.settles(value(null));
        }
        for (CompletableFuture<?> source : sources) {
            source.listen(end -> {
                if (missing.decrementAndGet() == 0) {
                    target.settles(firstFailure(sources));
                }
            });
        }
        return target;
    }

    private static <U> Result<U> firstFailure(CompletableFuture<?>[] sources) {
        for (CompletableFuture<?> source : sources) {
            Result<?> end = source.peek();
            if (end.failure != null) {
                return end.passedOn();
            }
        }
        return value(null);
    }

    private static CompletableFuture<?>[] checked(CompletableFuture<?>[] futures) {
        CompletableFuture<?>[] copy = futures.clone();
        for (CompletableFuture<?> future : copy) {
            Objects.requireNonNull(future);
        }
        return copy;
    }

    @SuppressWarnings("unchecked")
    public static CompletableFuture<Object> anyOf(CompletableFuture<?>... futures) {
        CompletableFuture<Object> target = new CompletableFuture<>();
        for (CompletableFuture<?> future : checked(futures)) {
            relay((CompletableFuture<Object>) future, target);
        }
        return target;
    }

    private CompletableFuture<Void> both(CompletionStage<?> other) {
        return allOf(this, other.toCompletableFuture());
    }

    @SuppressWarnings("unchecked")
    private CompletableFuture<T> either(CompletionStage<?> other) {
        return (CompletableFuture<T>) anyOf(this, other.toCompletableFuture());
    }

    private <U> CompletableFuture<U> applying(Function<? super T, ? extends U> function, Executor executor) {
        return then(executor, VALUES, function, (source, target) -> value(function.apply(source.value)));
    }

    private CompletableFuture<Void> accepting(Consumer<? super T> action, Executor executor) {
        return then(executor, VALUES, action, (source, target) -> {
            action.accept(source.value);
            return value(null);
        });
    }

    private CompletableFuture<Void> running(Runnable action, Executor executor) {
        return then(executor, VALUES, action, (source, target) -> ran(action));
    }

    private <U, V> CompletableFuture<V> combining(CompletionStage<? extends U> other,
        BiFunction<? super T, ? super U, ? extends V> function, Executor executor) {
        CompletableFuture<? extends U> second = other.toCompletableFuture();
        return both(second).then(executor, VALUES, function,
            (source, target) -> value(function.apply(peek().value, second.peek().value)));
    }

    private <U> CompletableFuture<Void> acceptingBoth(CompletionStage<? extends U> other,
        BiConsumer<? super T, ? super U> action, Executor executor) {
        Objects.requireNonNull(action);
        return this.<U, Void>combining(other, (first, second) -> {
            action.accept(first, second);
            return null;
        }, executor);
    }

    private <U> CompletableFuture<U> composing(Function<? super T, ? extends CompletionStage<U>> function,
        Executor executor) {
        return then(executor, VALUES, function, (source, target) -> relay(function.apply(source.value), target));
    }

    private <U> CompletableFuture<U> handling(BiFunction<? super T, Throwable, ? extends U> function,
        Executor executor) {
        return then(executor, ALL, function, (source, target) -> value(function.apply(source.value, source.told())));
    }

    private CompletableFuture<T> observing(BiConsumer<? super T, ? super Throwable> action, Executor executor) {
        return then(executor, ALL, action, (source, target) -> {
            try {
                action.accept(source.value, source.told());
            } catch (Throwable failure) {
                if (source.failure == null) {
                    throw failure;
                }
                if (failure != source.failure) {
                    source.failure.addSuppressed(failure);
                }
            }
            return source.failure == null ? source : source.passedOn();
        });
    }

    private CompletableFuture<T> recovering(Function<Throwable, ? extends T> function, Executor executor) {
        return then(executor, ALL, function,
            (source, target) -> source.failure == null ? source : value(function.apply(source.told())));
    }

    private CompletableFuture<T> recoveringBy(Function<Throwable, ? extends CompletionStage<T>> function,
        Executor executor) {
        return then(executor, ALL, function,
            (source, target) -> source.failure == null ? source : relay(function.apply(source.told()), target));
    }

    public boolean complete(T value) {
        Machine.use(OUTSIDERS);
        return settles(value(value));
    }

    public boolean completeExceptionally(Throwable failure) {
        Machine.use(OUTSIDERS);
        boolean isFirst = settles(new Result<>(null, Objects.requireNonNull(failure)));
        if (isFirst) {
            Machine.keeps(original(failure));
        }
        return isFirst;
    }

    @Override
    public boolean cancel(boolean interrupts) {
        Machine.use(OUTSIDERS);
        return settles(new Result<>(null, new CancellationException())) || isCancelled();
    }

    @Override
    public boolean isDone() {
        return look() != null;
    }

    @Override
    public boolean isCancelled() {
        Result<T> known = look();
        return known != null && known.failure instanceof CancellationException;
    }

    public boolean isCompletedExceptionally() {
        Result<T> known = look();
        return known != null && known.failure != null;
    }

    /** Ends the step. */
    private Result<T> found() {
        Result<T> known = result;
        Machine.exit();
        return known;
    }

    private T joined(Result<T> end) {
        if (end.told() == null) {
            return end.value;
        }
        throw end.failure instanceof CancellationException cancellation ? cancellation
            : (CompletionException) end.passedOn().failure;
    }

    private T got(Result<T> end) throws ExecutionException {
        if (end.told() == null) {
            return end.value;
        }
        if (end.failure instanceof CancellationException cancellation) {
            throw cancellation;
        }
        throw new ExecutionException(original(end.failure));
    }

    public T join() {
        awaitEnd(false, Waits.FOREVER);
        return joined(found());
    }

    public T getNow(T fallback) {
        Result<T> known = look();
        return known == null ? fallback : joined(known);
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        Outcomes.isOpen(awaitEnd(true, Waits.FOREVER));
        return got(found());
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (!Outcomes.isOpen(awaitEnd(true, Waits.nanos(timeout, unit)))) {
            throw new TimeoutException();
        }
        return got(found());
    }

    /** A daemon waits for the future, with a time-out like any other. */
    private CompletableFuture<T> unlessInTime(long nanos, Runnable expiry) {
        Thread.startForTheMachine(() -> {
            int outcome = awaitEnd(false, nanos);
            Machine.exit();
            if (outcome != Waits.OPEN) {
                expiry.run();
            }
        }, "timer-");
        return this;
    }

    /** The delay orders nothing, as a sleep does not. */
    public static Executor delayedExecutor(long delay, TimeUnit unit, Executor executor) {
        Objects.requireNonNull(unit);
        Objects.requireNonNull(executor);
        return task -> Thread.startForTheMachine(() -> executor.execute(task), "timer-");
    }

    public static Executor delayedExecutor(long delay, TimeUnit unit) {
        return delayedExecutor(delay, unit, usualExecutor());
    }

    public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
        return unlessInTime(Waits.nanos(timeout, unit), () -> completeExceptionally(new TimeoutException()));
    }

    public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
        return unlessInTime(Waits.nanos(timeout, unit), () -> complete(value));
    }

    @Override
    public String toString() {
        Result<T> known = peek();
        return super.toString() + (known == null ? "[Not completed]"
            : known.failure == null ? "[Completed normally]" : "[Completed exceptionally: " + known.failure + "]");
    }

    @Override
    public <U> CompletableFuture<U> thenApply(Function<? super T, ? extends U> function) {
        return applying(function, null);
    }

    @Override
    public <U> CompletableFuture<U> thenApplyAsync(Function<? super T, ? extends U> function) {
        return applying(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> thenApplyAsync(Function<? super T, ? extends U> function, Executor executor) {
        return applying(function, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<Void> thenAccept(Consumer<? super T> action) {
        return accepting(action, null);
    }

    @Override
    public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> action) {
        return accepting(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> action, Executor executor) {
        return accepting(action, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<Void> thenRun(Runnable action) {
        return running(action, null);
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable action) {
        return running(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable action, Executor executor) {
        return running(action, Objects.requireNonNull(executor));
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombine(CompletionStage<? extends U> other,
        BiFunction<? super T, ? super U, ? extends V> function) {
        return combining(other, function, null);
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombineAsync(CompletionStage<? extends U> other,
        BiFunction<? super T, ? super U, ? extends V> function) {
        return combining(other, function, defaultExecutor());
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombineAsync(CompletionStage<? extends U> other,
        BiFunction<? super T, ? super U, ? extends V> function, Executor executor) {
        return combining(other, function, Objects.requireNonNull(executor));
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBoth(CompletionStage<? extends U> other,
        BiConsumer<? super T, ? super U> action) {
        return acceptingBoth(other, action, null);
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBothAsync(CompletionStage<? extends U> other,
        BiConsumer<? super T, ? super U> action) {
        return acceptingBoth(other, action, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBothAsync(CompletionStage<? extends U> other,
        BiConsumer<? super T, ? super U> action, Executor executor) {
        return acceptingBoth(other, action, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<Void> runAfterBoth(CompletionStage<?> other, Runnable action) {
        return both(other).running(action, null);
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable action) {
        return both(other).running(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable action, Executor executor) {
        return both(other).running(action, Objects.requireNonNull(executor));
    }

    @Override
    public <U> CompletableFuture<U> applyToEither(CompletionStage<? extends T> other, Function<? super T, U> function) {
        return either(other).applying(function, null);
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(CompletionStage<? extends T> other,
        Function<? super T, U> function) {
        return either(other).applying(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(CompletionStage<? extends T> other,
        Function<? super T, U> function, Executor executor) {
        return either(other).applying(function, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<Void> acceptEither(CompletionStage<? extends T> other, Consumer<? super T> action) {
        return either(other).accepting(action, null);
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(CompletionStage<? extends T> other, Consumer<? super T> action) {
        return either(other).accepting(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(CompletionStage<? extends T> other, Consumer<? super T> action,
        Executor executor) {
        return either(other).accepting(action, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable action) {
        return either(other).running(action, null);
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action) {
        return either(other).running(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action, Executor executor) {
        return either(other).running(action, Objects.requireNonNull(executor));
    }

    @Override
    public <U> CompletableFuture<U> thenCompose(Function<? super T, ? extends CompletionStage<U>> function) {
        return composing(function, null);
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(Function<? super T, ? extends CompletionStage<U>> function) {
        return composing(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(Function<? super T, ? extends CompletionStage<U>> function,
        Executor executor) {
        return composing(function, Objects.requireNonNull(executor));
    }

    @Override
    public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> function) {
        return handling(function, null);
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(BiFunction<? super T, Throwable, ? extends U> function) {
        return handling(function, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(BiFunction<? super T, Throwable, ? extends U> function,
        Executor executor) {
        return handling(function, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> action) {
        return observing(action, null);
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> action) {
        return observing(action, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> action, Executor executor) {
        return observing(action, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> function) {
        return recovering(function, null);
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> function) {
        return recovering(function, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> function, Executor executor) {
        return recovering(function, Objects.requireNonNull(executor));
    }

    @Override
    public CompletableFuture<T> exceptionallyCompose(Function<Throwable, ? extends CompletionStage<T>> function) {
        return recoveringBy(function, null);
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(Function<Throwable, ? extends CompletionStage<T>> function) {
        return recoveringBy(function, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(Function<Throwable, ? extends CompletionStage<T>> function,
        Executor executor) {
        return recoveringBy(function, Objects.requireNonNull(executor));
    }
}
