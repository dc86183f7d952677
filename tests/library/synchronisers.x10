import x10.util.concurrent.*;

val count = new AtomicInteger();
val winners = new AtomicLong();
val taken = new AtomicBoolean();
finish for (1..2) async {
    count.incrementAndGet();
    if (taken.compareAndSet(false, true)) winners.getAndAdd(1);
}
assert count.get() == 2n && winners.get() == 1 && new AtomicDouble(1.5).addAndGet(1.0) == 2.5;

// `at` copies an atomic, and may do so while it is written.
finish {
    async count.set(3n);
    at (Place(1)) count.set(9n);
}
assert count.get() == 3n && new AtomicReference[String]("a").getAndSet(null).equals("a");

val data = new Cell[Long](0);
val lock = new Lock();
finish for (1..2) async {
    lock.lock();
    assert lock.tryLock() && lock.getHoldCount() == 2n;
    lock.unlock();
    data.value++;
    lock.unlock();
}

val latch = new Latch();
finish {
    async { data.value++; latch.release(); }
    latch.await();
    assert data.value == 3 && latch();
}

val monitor = new Monitor();
finish {
    async { monitor.lock(); data.value++; monitor.release(); }
    monitor.lock();
    while (data.value < 4) monitor.await();
    monitor.unlock();
}

val future = Future.make[Long](() => ++data.value);
assert (at (Place(1)) future.force()) == 5 && future.forced() && data.value == 5;
Expect.failure[MultipleExceptions](() => { Future.make[Long](():Long => { throw new Error(); })(); });
