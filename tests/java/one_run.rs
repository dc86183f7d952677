//! Programs whose first run is clean, and whose bug needs the threads in each other's places.
//! Each is long enough for the proof by one run to be tried, and is checked with its threads in both orders.

use crate::common::kinds;
use crate::explore;

const MEMBERS: &str = "interface Work { void run() throws Exception; }
    static final AtomicInteger next = new AtomicInteger();
    static final CyclicBarrier rounds = new CyclicBarrier(2);
    static void warmUp() throws Exception { for (int i = 0; i < 30; i++) rounds.await(); }
    static Thread go(boolean isDaemon, Work work) {
        Thread t = new Thread(() -> { try { work.run(); } catch (Exception e) { throw new RuntimeException(e); } });
        if (isDaemon) t.setDaemon(true);
        t.start(); return t; }";

/// `main` may use `first`, which is true in one program and false in the other.
#[track_caller]
fn finds(kind: &str, main: &str, options: &[&str]) {
    for first in [true, false] {
        let report = explore(MEMBERS, &format!("boolean first = {first}; {main}"), options);
        assert_eq!(kinds(&report), [kind].into(), "{report:#}");
    }
}

#[test]
fn a_lock_that_an_action_keeps_belongs_to_the_last_arrival() {
    let main = "var lock = new java.util.concurrent.locks.ReentrantLock(); var last = new CyclicBarrier(2, lock::lock);
        go(false, () -> { warmUp(); last.await(); if (first) lock.unlock(); });
        go(false, () -> { warmUp(); last.await(); if (!first) lock.unlock(); });";
    finds("uncaught-exception", main, &[]);
}

#[test]
fn an_action_may_need_a_monitor_that_was_taken_in_private() {
    let main = "Object monitor = new Object(); synchronized (monitor) {
        var last = new CyclicBarrier(2, () -> { synchronized (monitor) { } });
        go(false, last::await); for (int i = 0; i < (first ? 100000 : 0); i++) { } last.await(); System.exit(0); }";
    finds("deadlock", main, &[]);
}

#[test]
fn any_worker_may_take_the_task_that_never_ends() {
    let workers = |last: &str| {
        format!(
            "Work work = () -> {{ for (int i; (i = next.getAndIncrement()) < 30;) if (i == 29) {last}; }};
            Thread a = go(true, work), b = go(true, work), watched = first ? a : b;"
        )
    };
    finds("deadlock", &(workers("new CountDownLatch(1).await()") + "watched.join();"), &[]);
    finds("assertion", &(workers("new CountDownLatch(1).await()") + "assert watched.isAlive();"), &[]);
    finds("assertion", &(workers("System.exit(0)") + "assert watched.isAlive();"), &[]);
}

#[test]
fn the_party_with_a_time_out_may_be_the_one_that_waits() {
    let main = "var last = new CyclicBarrier(2);
        Work plain = () -> { warmUp(); last.await(); }, timed = () -> { warmUp(); last.await(1, TimeUnit.MILLISECONDS); };
        go(false, first ? timed : plain); go(false, first ? plain : timed);";
    finds("uncaught-exception", main, &["--timeouts", "any"]);
    for first in [true, false] {
        let report = explore(MEMBERS, &format!("boolean first = {first}; {main}"), &[]);
        assert!(report["verdict"] == "verified" && report["assumptions"].to_string().contains("--timeouts any"));
    }
}

#[test]
fn the_party_that_is_watched_may_be_the_one_that_waits() {
    let main =
        "var phaser = new Phaser(2); Work count = () -> { for (int i = 0; i < 30; i++) next.incrementAndGet(); };
        Work other = () -> { count.run(); phaser.arrive(); }; if (first) go(false, other);
        Thread watched = go(false, () -> { count.run(); phaser.arriveAndAwaitAdvance(); System.exit(0); });
        if (!first) go(false, other); assert watched.getState() != Thread.State.WAITING;";
    finds("assertion", main, &[]);
}
