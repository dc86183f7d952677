// expect: verified
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;

public class AtomicUpdates {
    static int published;

    public static void main(String[] args) throws Exception {
        AtomicInteger count = new AtomicInteger();
        AtomicLongArray cells = new AtomicLongArray(2);
        AtomicBoolean isReady = new AtomicBoolean();
        LongAdder adder = new LongAdder();
        LongAccumulator most = new LongAccumulator(Math::max, 0);
        Thread other = new Thread(() -> {
            published = 7;
            isReady.set(true);
            count.updateAndGet(n -> n + 2);
            cells.addAndGet(1, 5);
            adder.increment();
            most.accumulate(4);
        });
        other.start();
        assert !isReady.get() || published == 7;
        count.incrementAndGet();
        cells.getAndDecrement(1);
        adder.add(2);
        most.accumulate(3);
        other.join();
        assert count.getPlain() == 3 && adder.sum() == 3 && most.get() == 4;
        assert cells.toString().equals("[0, 4]");
        try {
            cells.get(2);
            assert false;
        } catch (IndexOutOfBoundsException expected) {
            assert expected.getMessage().equals("Index 2 out of bounds for length 2");
        }
        AtomicReference<String> text = new AtomicReference<>("a");
        assert text.compareAndExchange("b", "c").equals("a") && text.accumulateAndGet("b", String::concat).equals("ab");
        AtomicStampedReference<String> stamped = new AtomicStampedReference<>("a", 0);
        assert !stamped.compareAndSet("a", "b", 1, 2) && stamped.compareAndSet("a", "b", 0, 1);
        assert stamped.getStamp() == 1;
    }
}
