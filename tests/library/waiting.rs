//! Each synchroniser orders what X10's does and no more: a right use, then near misses.

use crate::IMPORTS;
use crate::common::{explore, kinds};

/// With every reduction and with none. An empty `kind` stands for `verified`.
#[track_caller]
pub fn shows(kind: &str, script: &str, options: &[&str]) {
    for reduce in ["all", "none"] {
        let options = [&["--reduce", reduce, "--timeout", "60"], options].concat();
        let report = explore(&format!("{IMPORTS}{script}"), &options);
        let verdict = if kind.is_empty() { "verified" } else { "violation" };
        assert_eq!(report["verdict"], verdict, "{script}\n{report:#}");
        assert_eq!(Vec::from_iter(kinds(&report)).join(" "), kind, "{script}\n{report:#}");
    }
}

#[test]
fn a_simple_latch_or_a_condition_orders_its_release_before_one_waiter() {
    for (class, release) in [("SimpleLatch", "release()"), ("SimpleIntLatch", "set(3n)"), ("Condition", "release()")] {
        for (kind, body) in [
            ("", format!("async {{ x = 1; s.{release}; }} s.await(); assert x == 1;")),
            ("", format!("s.{release}; async s.await(); s.await();")),
            ("data-race", format!("async {{ s.{release}; x = 1; }} s.await(); x++;")),
            ("data-race", format!("async {{ s.{release}; x = 1; }} x++; s.await();")),
            ("deadlock", format!("async s.await(); async s.await(); s.{release};")),
            ("deadlock", "s.await();".to_owned()),
        ] {
            shows(kind, &format!("val s = new {class}(); var x:Long = 0; finish {{ {body} }}"), &[]);
        }
    }
}

#[test]
fn a_simple_int_latch_keeps_its_first_value_since_2_4() {
    let script = "val s = new SimpleIntLatch(); s.set(1 as Int); s() = 2 as Int; assert s() == 1 as Int;";
    shows("", script, &[]);
    shows("assertion", script, &["--dialect", "2.3"]);
}

#[test]
fn a_wait_that_may_time_out_orders_only_what_it_has_seen() {
    let script = |rest: &str| {
        format!("val c = new Condition(); var x:Long = 0; async {{ x = 1; c.release(); }} c.await(1000); {rest}")
    };
    shows("", &script("if (c.complete()) assert x == 1;"), &[]);
    shows("data-race", &script("x++;"), &[]);
}

#[test]
fn a_barrier_orders_one_round_before_the_next() {
    for (kind, body) in [
        ("", "b.register(); for (k in 1..2) { r(i) = k; b.advance(); assert r(1 - i) == k; b.advance(); }"),
        ("data-race", "b.register(); for (k in 1..2) { r(i) = k; b.advance(); val seen = r(1 - i); }"),
        ("data-race", "r(i) = 1; b.register(); val seen = r(1 - i); b.advance();"),
        ("deadlock", "b.register(); for (0..i) b.advance();"),
        ("assertion", "b.register(); b.register();"),
    ] {
        let script = format!("val b = new SPMDBarrier(2n); val r = [0, 0]; finish for (i in 0..1) async {{ {body} }}");
        shows(kind, &script, &[]);
    }
}

#[test]
fn a_barrier_wakes_only_those_that_have_registered() {
    shows("uncaught-exception", "new SPMDBarrier(1n).advance();", &[]);
    let two = "val b = new SPMDBarrier(2n); b.register(); b.register();";
    shows("deadlock", &format!("{two} async b.advance(); b.advance();"), &[]);
    let script = "val b = new SPMDBarrier(2n); finish for (1..2) async { b.register(); b.advance(); }";
    shows("", script, &["--dialect", "2.4.1"]);
    shows("data-race", script, &["--dialect", "2.4.0"]);
}

#[test]
fn a_parked_worker_needs_a_permit_and_keeps_one() {
    for (kind, body) in [
        ("", "async { x = 1; me.unpark(); } Worker.park(); assert x == 1 && Runtime.worker() == me;"),
        ("data-race", "async { me.unpark(); x = 1; } Worker.park(); x++;"),
        ("deadlock", "async { me.unpark(); me.unpark(); } Worker.park(); Worker.park();"),
        ("deadlock", "me.unpark(); async Worker.park();"),
    ] {
        shows(kind, &format!("import x10.xrx.*; val me = Runtime.worker(); var x:Long = 0; {body}"), &[]);
    }
}

#[test]
fn fences_and_worker_local_storage_order_nothing() {
    for step in ["Fences.storeLoadBarrier();", "w.put(1, 2);"] {
        let before = "val w = new WorkerLocalStorage[Long, Long](); var x:Long = 0;";
        shows("data-race", &format!("{before} async {{ x = 1; {step} }} {step} x = 2;"), &[]);
    }
}
