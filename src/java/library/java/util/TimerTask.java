package java.util;

import x10mc.Machine;

/** Its fields are for the steps of its timer. */
public abstract class TimerTask implements Runnable {
    static final int NEW = 0;
    static final int SCHEDULED = 1;
    static final int OVER = 2;

    int state;
    boolean isDelayed;
    long delay;
    long period;
    TimerTask nextDue;

    protected TimerTask() { }

    @Override
    public abstract void run();

    public boolean cancel() {
        Machine.enter();
        boolean wasScheduled = state == SCHEDULED;
        state = OVER;
        Machine.exit();
        return wasScheduled;
    }
}
