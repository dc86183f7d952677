package java.util.concurrent;

import x10mc.Gate;
import x10mc.Machine;
import x10mc.Outcomes;
import x10mc.Waits;

public class CountDownLatch implements Gate {
    /** Such a latch is often opened again and again, which must not lead to new states. */
    private final boolean isSwitch;
    /** Otherwise it goes below zero, since a test would keep the steps that count down from commuting. */
    private int count;

    public CountDownLatch(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("count < 0");
        }
        isSwitch = count <= 1;
        this.count = count;
    }

    @Override
    public final boolean isOpen(int ticket) {
        return count <= 0;
    }

    public void await() throws InterruptedException {
        Waits.refuseIfInterrupted();
        Outcomes.opens(this, 0, Waits.FOREVER);
    }

    public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
        long nanos = Waits.nanos(timeout, unit);
        Waits.refuseIfInterrupted();
        return Outcomes.opens(this, 0, nanos);
    }

    public void countDown() {
        Machine.enter();
        if (isSwitch) {
            count = 0;
        } else {
            count--;
        }
        Machine.exit();
    }

    public long getCount() {
        return remaining();
    }

    private int remaining() {
        Machine.enter();
        int current = count;
        Machine.exit();
        return Math.max(0, current);
    }

    @Override
    public String toString() {
        return super.toString() + "[Count = " + remaining() + "]";
    }
}
