package java.util;

import java.util.concurrent.atomic.AtomicInteger;
import x10mc.Anonymous;
import x10mc.Features;
import x10mc.Gate;
import x10mc.Machine;
import x10mc.Named;
import x10mc.Plumbing;
import x10mc.Waits;

/** As in a scheduled pool, a delay orders nothing: a daemon of its own makes each task due at any time. */
public class Timer {
    private static final class Timers {
        static final AtomicInteger COUNT = new AtomicInteger();
    }

    @Anonymous
    private static final class Agenda implements Runnable, Gate {
        boolean isCancelled;
        TimerTask firstDue;

        @Override
        public boolean isOpen(int ticket) {
            return isCancelled || firstDue != null;
        }

        @Plumbing
        @Override
        public void run() {
            for (TimerTask task = nextTask(); task != null; task = nextTask()) {
                try {
                    task.run();
                } catch (Throwable failure) {
                    cancel();
                    throw failure;
                }
            }
        }

        /** Gives null once the timer is cancelled. */
        @Named("looks for a task of its timer")
        private TimerTask nextTask() {
            while (true) {
                Waits.await(this, 0, false, Waits.FOREVER);
                if (isCancelled) {
                    Machine.exit();
                    return null;
                }
                if (Machine.isUsed(Features.INTERRUPTS) && Machine.currentThread().isFlagged) {
                    Machine.exit();
                    throw Machine.unsupported("interrupting the thread of a timer");
                }
                TimerTask task = firstDue;
                firstDue = task.nextDue;
                task.nextDue = null;
                if (task.state == TimerTask.SCHEDULED) {
                    Machine.passTime(task.delay);
                    task.delay = task.period;
                    task.isDelayed = task.period > 0;
                    task.state = task.period > 0 ? TimerTask.SCHEDULED : TimerTask.OVER;
                    Machine.exit();
                    return task;
                }
                Machine.exit();
            }
        }

        @Named("ends its timer")
        void cancel() {
            Machine.enter();
            isCancelled = true;
            Machine.exit();
        }
    }

    @Anonymous
    private record Delay(Agenda agenda, TimerTask task, boolean repeats) implements Runnable {
        @Named("lets a delay pass")
        @Override
        public void run() {
            do {
                Machine.enter();
                Machine.when(task.isDelayed);
                task.isDelayed = false;
                TimerTask last = agenda.firstDue;
                while (last != null && last.nextDue != null) {
                    last = last.nextDue;
                }
                if (last == null) {
                    agenda.firstDue = task;
                } else {
                    last.nextDue = task;
                }
                Machine.exit();
            } while (repeats);
        }
    }

    private final Agenda agenda = new Agenda();

    public Timer() {
        this(false);
    }

    public Timer(boolean isDaemon) {
        this(Machine.isUsed(Features.NAMES) ? "Timer-" + Timers.COUNT.getAndIncrement() : "Timer-", isDaemon);
    }

    public Timer(String name) {
        this(name, false);
    }

    public Timer(String name, boolean isDaemon) {
        Thread thread = new Thread(agenda, name);
        thread.setDaemon(isDaemon);
        thread.start();
    }

    private static long delayUntil(Date time) {
        if (time.getTime() < 0) {
            throw new IllegalArgumentException("Illegal execution time.");
        }
        return Math.max(0, time.getTime() - System.currentTimeMillis());
    }

    private void plan(TimerTask task, long delay, long period, boolean repeats) {
        if (delay < 0) {
            throw new IllegalArgumentException("Negative delay.");
        }
        if (repeats && period <= 0) {
            throw new IllegalArgumentException("Non-positive period.");
        }
        if (delay > Long.MAX_VALUE / 2) {
            throw Machine.unsupported("a delay that may overflow the time of a timer");
        }
        Objects.requireNonNull(task);
        Machine.enter();
        if (agenda.isCancelled) {
            Machine.exit();
            throw new IllegalStateException("Timer already cancelled.");
        }
        if (task.state != TimerTask.NEW) {
            Machine.exit();
            throw new IllegalStateException("Task already scheduled or cancelled");
        }
        task.state = TimerTask.SCHEDULED;
        task.isDelayed = true;
        task.delay = delay;
        task.period = period;
        Machine.exit();
        Thread.startForTheMachine(new Delay(agenda, task, repeats), "timer-");
    }

    public void schedule(TimerTask task, long delay) {
        plan(task, delay, 0, false);
    }

    public void schedule(TimerTask task, Date time) {
        plan(task, delayUntil(time), 0, false);
    }

    public void schedule(TimerTask task, long delay, long period) {
        plan(task, delay, period, true);
    }

    public void schedule(TimerTask task, Date time, long period) {
        plan(task, delayUntil(time), period, true);
    }

    public void scheduleAtFixedRate(TimerTask task, long delay, long period) {
        plan(task, delay, period, true);
    }

    public void scheduleAtFixedRate(TimerTask task, Date time, long period) {
        plan(task, delayUntil(time), period, true);
    }

    public void cancel() {
        agenda.cancel();
    }

    public int purge() {
        Machine.assume("purging a timer finds no cancelled task");
        return 0;
    }
}
