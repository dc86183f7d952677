package java.util.concurrent;

import x10mc.Anonymous;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Outcomes;
import x10mc.Waits;

public class Exchanger<V> {
    @Anonymous
    private static final class Offer<V> implements Gate {
        V item;
        boolean isAnswered;

        @Override
        public boolean isOpen(int ticket) {
            return isAnswered;
        }
    }

    private Offer<V> waiting;

    public Exchanger() { }

    public V exchange(V item) throws InterruptedException {
        return trade(item, Waits.FOREVER).item;
    }

    public V exchange(V item, long timeout, TimeUnit unit) throws InterruptedException, TimeoutException {
        Offer<V> answer = trade(item, Waits.nanos(timeout, unit));
        if (answer == null) {
            throw new TimeoutException();
        }
        return answer.item;
    }

    /** Gives an offer that holds the partner's item, or null after a time-out. */
    private Offer<V> trade(V item, long nanos) throws InterruptedException {
        Waits.refuseIfInterrupted();
        Machine.enter();
        Offer<V> own = new Offer<>();
        Offer<V> other = waiting;
        if (other != null) {
            waiting = null;
            own.item = other.item;
            other.item = item;
            other.isAnswered = true;
            Machine.exit();
            return own;
        }
        own.item = item;
        waiting = own;
        Machine.exit();
        int outcome = Waits.await(own, 0, true, nanos);
        if (outcome != Waits.OPEN) {
            waiting = null;
        }
        if (!Outcomes.isOpen(outcome)) {
            return null;
        }
        Machine.exit();
        return own;
    }
}
