//! What a verdict means, each rule with a near miss.

use crate::common::{json, kinds};
use crate::explore;
use serde_json::Value;

#[track_caller]
fn shows(expected: &[&str], members: &str, main: &str, options: &[&str]) -> Value {
    let report = explore(members, main, &[options, &["--audit"]].concat());
    let verdict = if expected.is_empty() { "verified" } else { "violation" };
    assert_eq!(
        (report["verdict"].as_str(), kinds(&report)),
        (Some(verdict), expected.iter().copied().collect()),
        "{report:#}"
    );
    report
}

fn assumes(report: &Value, words: &str) -> bool {
    report["assumptions"].as_array().unwrap().iter().any(|it| it.as_str().unwrap().contains(words))
}

#[test]
fn only_a_write_and_a_later_read_of_a_volatile_order_anything() {
    let members = "static int data; static volatile int flag;";
    shows(&[], members, "new Thread(() -> { data = 1; flag = 1; }).start(); if (flag == 1) data++;", &[]);
    shows(
        &["data-race"],
        members,
        "new Thread(() -> { data = 1; int seen = flag; }).start(); if (flag == 0) data++;",
        &[],
    );
}

#[test]
fn each_object_has_its_own_monitor() {
    let main = |other: &str| {
        format!(
            "int[] a = {{0}}, b = {{0}}; new Thread(() -> {{ synchronized (a) {{ a[0]++; }} }}).start(); synchronized ({other}) {{ a[0]++; }}"
        )
    };
    shows(&[], "", &main("a"), &[]);
    shows(&["data-race"], "", &main("b"), &[]);
}

#[test]
fn notify_may_wake_any_waiter() {
    let members = "static int waiting, first; static final Object m = new Object();
        static Thread waiter(int id) throws Exception {
            Thread t = new Thread(() -> { synchronized (m) { waiting++; try { m.wait(); } catch (InterruptedException e) { }
                if (first == 0) first = id; m.notify(); } });
            t.start(); while (true) synchronized (m) { if (waiting == id) return t; } }";
    for first in [1, 2] {
        let main = format!(
            "Thread a = waiter(1), b = waiter(2); synchronized (m) {{ m.notify(); }} a.join(); b.join(); assert first == {first};"
        );
        shows(&["assertion"], members, &main, &[]);
    }
}

#[test]
fn a_daemon_keeps_no_program_alive_but_can_fail_it() {
    let main = |body: &str, is_daemon: bool| {
        format!("Thread t = new Thread(() -> {{ {body} }}); t.setDaemon({is_daemon}); t.start();")
    };
    let (blocks, spins) = ("new Phaser(2).arriveAndAwaitAdvance();", "while (true) Thread.yield();");
    shows(&[], "", &main(blocks, true), &[]);
    shows(&[], "", &main(spins, true), &[]);
    shows(&["deadlock"], "", &main(blocks, false), &[]);
    shows(&["livelock"], "", &main(spins, false), &[]);
    shows(&["assertion"], "", &main("assert false;", true), &[]);
}

#[test]
fn an_exit_ends_threads_that_wait() {
    let main = |code: i32| format!("new Thread(new Phaser(2)::arriveAndAwaitAdvance).start(); System.exit({code});");
    shows(&[], "", &main(0), &[]);
    shows(&["exit-code"], "", &main(3), &[]);
}

#[test]
fn an_arrival_between_the_last_one_and_the_advance_is_a_clock_error() {
    shows(&["clock-error"], "", "Phaser p = new Phaser(1); new Thread(p::arrive).start(); p.arrive();", &[]);
    shows(&["uncaught-exception"], "", "throw new IllegalStateException();", &[]);
}

#[test]
fn a_time_out_expires_last_unless_asked() {
    let main = "CountDownLatch l = new CountDownLatch(1); new Thread(l::countDown).start(); assert l.await(1, TimeUnit.SECONDS);";
    assert!(assumes(&shows(&[], "", main, &[]), "--timeouts any"));
    shows(&["assertion"], "", main, &["--timeouts", "any"]);
}

#[test]
fn the_time_out_with_the_least_time_left_expires_first() {
    let main = |millis: u32| {
        format!(
            "CountDownLatch never = new CountDownLatch(1);
            Thread t = new Thread(() -> {{ try {{ for (int i = 0; i < 3; i++) never.await(100, TimeUnit.MILLISECONDS); }} catch (InterruptedException e) {{ }} }});
            t.start(); t.join({millis}); assert !t.isAlive();"
        )
    };
    shows(&[], "", &main(350), &[]);
    shows(&["assertion"], "", &main(250), &[]);
}

#[test]
fn a_time_out_orders_nothing() {
    let main = "Thread t = new Thread(() -> { data = 1; flag = true; }); t.start(); new CountDownLatch(1).await(1, TimeUnit.SECONDS); data++;";
    shows(&["data-race"], "static int data; static volatile boolean flag;", main, &[]);
}

#[test]
fn a_loop_that_polls_does_not_starve_a_time_out() {
    let main = |check: &str| {
        format!(
            "new Thread(() -> {{ while (!stop) Thread.yield(); {check} }}).start(); new CountDownLatch(1).await(1, TimeUnit.SECONDS); stop = true;"
        )
    };
    shows(&[], "static volatile boolean stop;", &main(""), &[]);
    shows(&["assertion"], "static volatile boolean stop;", &main("assert false;"), &[]);
}

#[test]
fn a_deadline_passes_for_a_thread_that_yields_only_if_nothing_else_can_happen() {
    let main = |value: bool| {
        format!(
            "new Thread(() -> done = {value}).start(); long start = System.nanoTime();
            while (!done) {{ assert System.nanoTime() - start < 1_000_000_000L; Thread.yield(); }}"
        )
    };
    shows(&[], "static volatile boolean done;", &main(true), &[]);
    shows(&["assertion"], "static volatile boolean done;", &main(false), &[]);
}

#[test]
fn a_wait_may_end_spuriously_when_asked_but_need_not() {
    let members = "static boolean ready; static final Object m = new Object();";
    let main = |keyword: &str| {
        format!(
            "new Thread(() -> {{ synchronized (m) {{ ready = true; m.notify(); }} }}).start(); synchronized (m) {{ {keyword} (!ready) m.wait(); assert ready; }}"
        )
    };
    assert!(assumes(&shows(&[], members, &main("if"), &[]), "--spurious-wakeups"));
    shows(&["assertion"], members, &main("if"), &["--spurious-wakeups"]);
    shows(&[], members, &main("while"), &["--spurious-wakeups"]);
    shows(&["deadlock"], members, "synchronized (m) { m.wait(); }", &["--spurious-wakeups"]);
}

#[test]
fn classes_that_initialise_each_other_can_deadlock() {
    let members = "static class A { static int x = B.x + 1; } static class B { static int x = A.x + 1; }";
    shows(&[], members, "assert A.x == 2 && B.x == 1;", &[]);
    shows(&["deadlock"], members, "new Thread(() -> { int x = A.x; }).start(); int x = B.x;", &[]);
}

#[test]
fn a_final_field_of_an_object_that_escapes_its_constructor_can_race() {
    let members = "final int x; Main() { new Thread(this::read).start(); x = 1; } void read() { int seen = x; }";
    shows(&["data-race"], members, "new Main();", &[]);
}

#[test]
fn an_exception_that_a_future_keeps_is_a_warning_until_it_is_asked_for() {
    let main = "ExecutorService pool = Executors.newSingleThreadExecutor(); Future<?> f = pool.submit(() -> 1 / args.length); pool.shutdown();";
    assert_eq!(shows(&[], "", main, &[])["warnings"][0]["kind"], "exception-never-seen");
    let asked = shows(&[], "", &format!("{main} try {{ f.get(); }} catch (ExecutionException e) {{ }}"), &[]);
    assert!(asked["warnings"].as_array().is_none_or(Vec::is_empty), "{asked:#}");
}

#[test]
fn processors_are_an_option_and_an_assumption() {
    let main = "assert Runtime.getRuntime().availableProcessors() == 2;";
    assert!(assumes(&shows(&[], "", main, &[]), "2 processors"));
    shows(&["assertion"], "", main, &["--processors", "3"]);
}

#[test]
fn what_is_not_modelled_is_unsupported_only_when_reached() {
    let main = "if (args.length > 0) new ProcessBuilder(\"true\").start();";
    shows(&[], "", main, &[]);
    let report = explore("", main, &["--", "go"]);
    assert_eq!((&report["verdict"], &report["stopped"]["line"]), (&"unsupported".into(), &5.into()), "{report:#}");
}

#[test]
fn barriers_and_work_queues_are_proved_from_one_run() {
    for (model, size) in [
        ("java/PhaserStencil", "N=1000"),
        ("java/CyclicBarrierStencil", "N=1000"),
        ("everyday/Tasks", "N=1000"),
        ("everyday/Locked", "N=1000"),
    ] {
        let report = json(&["explore", &format!("models/{model}.java"), "-D", size, "--max-states", "1000"]);
        assert_eq!((&report["verdict"], &report["states"]), (&"verified".into(), &2.into()), "{model}");
    }
}

#[test]
fn starting_joining_and_ending_a_thread_need_its_monitor() {
    let members = "static void aside(Callable<?> work) throws Exception {
        Thread helper = new Thread(new FutureTask<>(work)); helper.start(); helper.join(); }";
    let main = |held: &str| format!("Thread t = new Thread(); synchronized (t) {{ {held} }}");
    shows(&[], members, &main("t.start(); t.join();"), &[]);
    shows(&["deadlock"], members, &main("aside(() -> { t.start(); return null; });"), &[]);
    shows(&["deadlock"], members, &main("aside(() -> { t.join(); return null; });"), &[]);
    shows(&["livelock"], members, &main("t.start(); while (t.isAlive()) Thread.yield();"), &[]);
}

#[test]
fn a_joiner_may_take_the_notify_that_was_meant_for_the_thread() {
    let main = |wake: &str| {
        format!(
            "Thread t = new Thread(() -> {{ Object self = Thread.currentThread();
                synchronized (self) {{ try {{ while (!ready) self.wait(); }} catch (InterruptedException e) {{ }} }} }});
            t.start(); new Thread(() -> {{ synchronized (t) {{ ready = true; t.{wake}(); }} }}).start(); t.join();"
        )
    };
    shows(&[], "static boolean ready;", &main("notifyAll"), &[]);
    shows(&["deadlock"], "static boolean ready;", &main("notify"), &[]);
}

#[test]
fn a_notify_may_find_that_all_waiters_were_interrupted() {
    let main = "Object m = new Object();
        Runnable waiter = () -> { synchronized (m) { try { while (!ready) m.wait(); } catch (InterruptedException e) { } } };
        Thread a = new Thread(waiter), b = new Thread(waiter); a.start(); b.start();
        new Thread(() -> { a.interrupt(); b.interrupt(); }).start(); synchronized (m) { ready = true; m.notify(); }";
    shows(&[], "static boolean ready;", main, &[]);
}

#[test]
fn an_enum_has_no_values_while_they_are_made() {
    shows(&["uncaught-exception"], "enum E { A; final int count = values().length; }", "int n = E.A.count;", &[]);
}

#[test]
fn a_date_is_not_thread_safe() {
    shows(&["data-race"], "", "Date d = new Date(0); new Thread(() -> d.setTime(1)).start(); d.setTime(2);", &[]);
}
