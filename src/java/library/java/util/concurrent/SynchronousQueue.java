package java.util.concurrent;

import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import x10mc.Machine;
import x10mc.Outcomes;
import x10mc.Waits;

/** An item goes through a slot, so that the waiters' own steps decide who is matched. Newcomers wait meanwhile. */
public class SynchronousQueue<E> extends Stock<E> implements BlockingQueue<E> {
    private E slot;
    private int takers;
    private int givers;

    public SynchronousQueue() { }

    public SynchronousQueue(boolean isFair) {
        admitFairness(isFair);
    }

    @Override
    final boolean isDirect() {
        return getClass() == SynchronousQueue.class;
    }

    @Override
    final void approach() {
        Machine.enter();
        Machine.when(count == 0 && (givers == 0 || takers == 0));
    }

    @Override
    final boolean hasRoom() {
        return takers > 0 && count == 0;
    }

    @Override
    final void link(E item) {
        slot = item;
        addToCount(1);
    }

    @Override
    final void standBy() {
        approach();
        takers++;
        Machine.exit();
    }

    @Override
    final E stepAway(boolean takes) {
        takers--;
        E item = slot;
        if (item != null) {
            slot = null;
            addToCount(-1);
        }
        return item;
    }

    /** Gives a result of {@link Waits#await}, inside a step. */
    private int give(E item, long nanos) {
        Objects.requireNonNull(item);
        approach();
        int outcome = Waits.OPEN;
        if (!hasRoom()) {
            if (nanos == 0) {
                return Waits.TIMED_OUT;
            }
            givers++;
            Machine.exit();
            outcome = Waits.await(this, ROOM, true, nanos);
            givers--;
        }
        if (outcome == Waits.OPEN) {
            link(item);
        }
        return outcome;
    }

    private boolean givesInTime(E item, long nanos) throws InterruptedException {
        if (Outcomes.isOpen(give(item, nanos))) {
            Machine.exit();
            return true;
        }
        Waits.refuseIfInterrupted();
        return false;
    }

    /** Gives null after a time-out or an interrupt, which leaves the thread's flag set. */
    private E receive(long nanos) {
        approach();
        boolean isSure = givers > 0;
        if (!isSure && nanos == 0) {
            Machine.exit();
            return null;
        }
        takers++;
        Machine.exit();
        if (Waits.await(this, ITEM, !isSure, isSure ? Waits.FOREVER : nanos) == Waits.INTERRUPTED) {
            Machine.currentThread().isFlagged = true;
        }
        E item = stepAway(true);
        Machine.exit();
        return item;
    }

    private E receiveInTime(long nanos) throws InterruptedException {
        E item = receive(nanos);
        if (item == null) {
            Waits.refuseIfInterrupted();
        }
        return item;
    }

    @Override
    public void put(E item) throws InterruptedException {
        givesInTime(item, Waits.FOREVER);
    }

    @Override
    public boolean offer(E item, long timeout, TimeUnit unit) throws InterruptedException {
        return givesInTime(item, Waits.nanos(timeout, unit));
    }

    @Override
    public boolean offer(E item) {
        int outcome = give(item, 0);
        Machine.exit();
        return outcome == Waits.OPEN;
    }

    @Override
    public E take() throws InterruptedException {
        return receiveInTime(Waits.FOREVER);
    }

    @Override
    public E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return receiveInTime(Waits.nanos(timeout, unit));
    }

    @Override
    public E poll() {
        return receive(0);
    }

    @Override
    public E peek() {
        return null;
    }

    @Override
    public int size() {
        return 0;
    }

    @Override
    public int remainingCapacity() {
        return 0;
    }

    @Override
    public void clear() { }

    @Override
    public Iterator<E> iterator() {
        return Collections.emptyIterator();
    }

    @Override
    public int drainTo(Collection<? super E> sink) {
        return drainTo(sink, Integer.MAX_VALUE);
    }

    @Override
    public int drainTo(Collection<? super E> sink, int most) {
        refuseAsSink(sink);
        int moved = 0;
        while (moved < most) {
            E item = poll();
            if (item == null) {
                break;
            }
            sink.add(item);
            moved++;
        }
        return moved;
    }
}
