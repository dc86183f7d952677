package x10mc;

/** {@code synchronized}, {@code wait} and {@code notify}. */
public final class Monitors {
    private Monitors() { }

    /** The monitors of the objects that have no fields to hold one. */
    @Anonymous
    private static final class Annex {
        static final Annex FIRST = new Annex(null);

        final Object object;
        Annex next;

        Annex(Object object) {
            this.object = object;
        }

        static Annex of(Object object) {
            Annex annex = FIRST;
            Machine.enter();
            while (annex.object != object) {
                if (annex.next == null) {
                    annex.next = new Annex(object);
                }
                annex = annex.next;
            }
            Machine.exit();
            return annex;
        }
    }

    private static Object home(Object object) {
        if (object == null) {
            throw new NullPointerException();
        }
        return Machine.lacksFields(object) ? Annex.of(object) : object;
    }

    @Named("enters a synchronized block")
    public static void enter(Object object) {
        Machine.use(Features.MONITORS);
        take(home(object), 1);
    }

    private static void take(Object monitor, int holds) {
        if (!Machine.isShared(monitor)) {
            monitor.monitorOwner = Machine.currentThread();
            monitor.monitorHolds += holds;
            return;
        }
        if (Machine.isUsed(Features.STATES) && takesOrShowsBlocked(monitor, holds)) {
            return;
        }
        Machine.takesLock(monitor);
        Machine.enter();
        Thread self = Machine.currentThread();
        Machine.when(monitor.monitorOwner == null || monitor.monitorOwner == self);
        monitor.monitorOwner = self;
        monitor.monitorHolds += holds;
        if (Machine.isUsed(Features.STATES)) {
            self.standing = Thread.RUNNABLE;
        }
        Machine.exit();
    }

    private static boolean takesOrShowsBlocked(Object monitor, int holds) {
        Machine.needsSearch();
        Thread self = Machine.currentThread();
        Machine.enter();
        boolean isFree = monitor.monitorOwner == null || monitor.monitorOwner == self;
        if (isFree) {
            monitor.monitorOwner = self;
            monitor.monitorHolds += holds;
        } else {
            self.standing = Thread.BLOCKED;
        }
        Machine.exit();
        return isFree;
    }

    @Named("leaves a synchronized block")
    public static void exit(Object object) {
        Object monitor = home(object);
        boolean wasHeld;
        if (Machine.isShared(monitor)) {
            Machine.leavesLock(monitor);
            Machine.enter();
            wasHeld = release(monitor);
            Machine.exit();
        } else {
            wasHeld = release(monitor);
        }
        if (!wasHeld) {
            throw notOwner();
        }
    }

    private static boolean release(Object monitor) {
        if (monitor.monitorOwner != Machine.currentThread()) {
            return false;
        }
        if (--monitor.monitorHolds == 0) {
            monitor.monitorOwner = null;
        }
        return true;
    }

    private static IllegalMonitorStateException notOwner() {
        return new IllegalMonitorStateException("current thread is not owner");
    }

    public static boolean isHeld(Object object) {
        Object monitor = home(object);
        Machine.enter();
        boolean isHeld = monitor.monitorOwner == Machine.currentThread();
        Machine.exit();
        return isHeld;
    }

    public static void await(Object object, long nanos) throws InterruptedException {
        Machine.use(Features.WAIT_SETS);
        Machine.needsSearch();
        Object monitor = home(object);
        Thread self = Machine.currentThread();
        WaitSet waiter = new WaitSet();
        long patience = SpuriousWakeups.patience(nanos);
        Machine.enter();
        if (monitor.monitorOwner != self) {
            Machine.exit();
            throw notOwner();
        }
        if (Machine.isUsed(Features.INTERRUPTS) && self.isFlagged) {
            self.isFlagged = false;
            Machine.exit();
            throw new InterruptedException();
        }
        int holds = monitor.monitorHolds;
        monitor.monitorOwner = null;
        monitor.monitorHolds = 0;
        waiter.earlier = monitor.monitorWaiters;
        monitor.monitorWaiters = waiter;
        Machine.exit();

        boolean isInterrupted = Waits.await(waiter, 0, true, patience) == Waits.INTERRUPTED;
        if (waiter.state != WaitSet.WOKEN) {
            monitor.monitorWaiters = WaitSet.without(monitor.monitorWaiters, waiter);
        }
        if (waiter.state == WaitSet.OFFERED) {
            WaitSet.setAll(monitor.monitorWaiters, WaitSet.WAITING);
        }
        Machine.exit();
        take(monitor, holds);
        if (isInterrupted) {
            Thread.interrupted();
            throw new InterruptedException();
        }
    }

    /** Among several waiters, the one that the search runs first takes the notification. */
    public static void notify(Object object, boolean wakesAll) {
        Object monitor = home(object);
        Machine.enter();
        boolean isOwner = monitor.monitorOwner == Machine.currentThread();
        WaitSet latest = monitor.monitorWaiters;
        boolean isOffer = isOwner && !wakesAll && latest != null && latest.earlier != null;
        if (isOffer) {
            WaitSet.setAll(latest, WaitSet.OFFERED);
        } else if (isOwner) {
            wakeAll(monitor);
        }
        Machine.exit();
        if (!isOwner) {
            throw notOwner();
        }
        if (isOffer) {
            Machine.enter();
            Machine.when(monitor.monitorWaiters == null || monitor.monitorWaiters.state == WaitSet.WAITING);
            Machine.exit();
        }
    }

    /** Inside a step. */
    public static void wakeAll(Object monitor) {
        while (monitor.monitorWaiters != null) {
            WaitSet waiter = monitor.monitorWaiters;
            monitor.monitorWaiters = waiter.earlier;
            waiter.earlier = null;
            waiter.state = WaitSet.WOKEN;
        }
    }
}
