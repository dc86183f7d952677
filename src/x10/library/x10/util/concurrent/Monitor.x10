package x10.util.concurrent;

public class Monitor extends Lock {
    /** Replaced by every `release`. Unlike a counter, it keeps the states finite. */
    private var round:Empty = new Empty();

    /** Unlocks, waits for the next `release`, and locks again. */
    public def await():void {
        val seen = currentRound();
        super.unlock();
        @Primitive when (round != seen) { }
        super.lock();
    }

    /** Wakes all waiters and unlocks. */
    public def release():void {
        val fresh = new Empty();
        @Primitive atomic { round = fresh; }
        super.unlock();
    }

    private def currentRound():Empty { @Primitive atomic { return round; } }
}
