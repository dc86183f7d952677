//! Programs that are run once at any size, and near misses that must not be.

use super::{PRELUDE, Script, every_violation, kinds, shows};
use crate::model::Kind::{self, *};
use crate::search::{End, Limit, Options, Outcome};

fn explore(text: &str, max_states: u64) -> Outcome {
    let options = Options { max_states: Some(max_states), keep_going: false, ..every_violation() };
    Script::new(&format!("{PRELUDE}{text}")).explore("all", &options)
}

#[track_caller]
fn is_run_once(text: &str) {
    let outcome =
        Script::new(&format!("{PRELUDE}{text}")).audit(&Options { max_states: Some(50), ..every_violation() });
    assert!(outcome.is_verified() && outcome.states == 2, "{:?} after {} states: {text}", outcome.end, outcome.states);
}

#[track_caller]
fn is_found_at_once(kind: Kind, text: &str) {
    assert_eq!(kinds(&explore(text, 50)), [kind].into(), "{text}");
}

/// Six workers each run `section` for twenty values of `v`.
fn folding(section: &str, then: &str) -> String {
    format!(
        "val lock = new Lock(); val count = new AtomicLong(); val r = new Rail[Double](1); val data = new Rail[Long](200, (i:Long) => i);
        val map = new x10.util.HashMap[Long,Long](); for (key in 0..2) map.put(key, 0);
        def raise(box:Box, to:Long) {{ if (box.x < to) box.x = to; }}
        finish for (p in 0..5) async for (i in 1..20) {{ val v = 6 * i + p; {section} }} assert {then};"
    )
}

#[test]
fn folds_commute_however_they_are_written() {
    for (section, then) in [
        ("atomic o.x += data(v);", "o.x == 7860"),
        ("atomic { val old = o.x; o.y++; o.x = old - v; }", "o.x == -7860 && o.y == 120"),
        ("atomic o.x ^= v * v;", "o.x >= 0"),
        ("atomic if (data(v) > o.x) o.x = data(v);", "o.x == 125"),
        ("atomic { o.x = Math.max(o.x, v); o.y = o.y < -v ? o.y : -v; }", "o.x == 125 && o.y == -125"),
        ("atomic raise(o, v);", "o.x == 125"),
        ("atomic r(0) = Math.max(r(0), v / 3.0);", "r(0) > 41"),
        ("atomic r(0) += v / 4.0;", "r(0) == 1965.0"),
        ("atomic o.on = o.on || v == 77;", "o.on"),
        ("if (v % 7 == 0) atomic o.x = 9;", "o.x == 9"),
        ("atomic map.put(v % 3, map.getOrElse(v % 3, 0) + p);", "map.get(0) == 60"),
        ("count.addAndGet(v);", "count.get() == 7860"),
        ("lock.lock(); try { o.x |= v; } finally { lock.unlock(); }", "o.x == 127"),
    ] {
        is_run_once(&folding(section, then));
    }
}

#[test]
fn what_only_looks_like_a_fold_is_explored() {
    let both = |one: &str, other: &str, then: &str| {
        format!("val r = [0.0]; finish {{ async atomic {one} async atomic {other} }} assert {then};")
    };
    for (one, other, then) in [
        ("o.x += 1;", "o.x *= 2;", "o.x == 2"),
        ("if (1 > o.x) { o.x = 1; o.y++; }", "if (2 > o.x) { o.x = 2; o.y++; }", "o.y == 2"),
        ("if (2 > o.x) o.x = 2;", "if (1 > o.x) o.x = 3;", "o.x == 2"),
        ("o.x = 1;", "o.x = 2;", "o.x == 2"),
        ("{ o.x = 1; o.x = 2; }", "{ o.x = 2; o.x = 1; }", "o.x == 1"),
        ("o.on = true;", "o.on = o.on && o.x > 0;", "!o.on"),
        ("{ val old = o.x; o.x = old + 1; o.y = old; }", "o.x += 1;", "o.y == 0"),
        ("{ r(0) += 1e16; r(0) -= 1e16; }", "r(0) += 1.0;", "r(0) == 1.0"),
        ("if (!(r(0) >= 1.0)) r(0) = 1.0;", "if (!(r(0) >= Double.NaN)) r(0) = Double.NaN;", "r(0) != 1.0"),
        ("{ var s:Long = o.x; try { s = 1 / o.y; } catch (ArithmeticException) { assert s == 0; } }", "o.x++;", "true"),
    ] {
        shows(&[Assertion], &both(one, other, then));
    }
}

#[test]
fn a_handler_that_sees_the_old_value_undoes_a_fold() {
    for old in [0, 1] {
        let handler = format!("catch (ArithmeticException) {{ assert s == {old}; }}");
        let section = format!("var s:Long = o.x; o.x = s + 1; try {{ s = 1 / o.y; }} {handler}");
        shows(&[Assertion], &format!("async atomic {{ {section} }} async atomic o.x++;"));
    }
}

#[test]
fn a_fold_needs_one_mutex_from_its_load_to_its_store() {
    let locks = "val a = new Lock(); val b = new Lock();";
    let split = "async { a.lock(); val old = o.x; a.unlock(); a.lock(); o.x = old + 1; a.unlock(); }";
    shows(&[Assertion], &format!("{locks} finish for (i in 1..2) {split} assert o.x == 2;"));
    shows(&[DataRace], &format!("{locks} async {{ a.lock(); o.x++; a.unlock(); }} b.lock(); o.x++; b.unlock();"));
    shows(&[DataRace], &format!("{locks} async {{ a.lock(); o.x++; a.unlock(); }} atomic o.x++;"));
}

#[test]
fn locks_are_run_once_only_if_no_order_of_them_deadlocks() {
    let philosophers = |first: &str, second: &str, count: u32| {
        format!(
            "val forks = new Rail[Lock]({count}, (Long) => new Lock());
            finish for (i in 0..({count} - 1)) async {{ val j = (i + 1) % {count};
                forks({first}).lock(); forks({second}).lock(); atomic o.x++; forks(i).unlock(); forks(j).unlock(); }}"
        )
    };
    is_run_once(&philosophers("Math.min(i, j)", "Math.max(i, j)", 50));
    shows(&[Deadlock], &philosophers("i", "j", 2));
    let lock = "val a = new Lock();";
    shows(&[Deadlock], &format!("{lock} async {{ a.lock(); a.unlock(); }} async a.lock();"));
    shows(
        &[Deadlock],
        &format!(
            "{lock} async {{ a.lock(); a.unlock(); atomic o.on = true; }} async {{ a.lock(); when (o.on) {{ }} a.unlock(); }}"
        ),
    );
    let advancing = "clocked async { a.lock(); a.unlock(); Clock.advanceAll(); } clocked async { a.lock(); Clock.advanceAll(); a.unlock(); }";
    shows(&[Deadlock], &format!("{lock} clocked finish {{ {advancing} }}"));
}

#[test]
fn guards_come_after_the_writes_that_they_wait_for() {
    let data = "val data = new Rail[Long](41);";
    for (send, wait) in [("atomic o.x++;", "when (o.x >= i) { }"), ("atomic o.x = -i;", "when (-i >= o.x) { }")] {
        is_run_once(&format!(
            "{data} async for (i in 1..40) {{ {wait} assert data(i) == i; }} async for (i in 1..40) {{ data(i) = i; {send} }}"
        ));
    }
    let slot = "async for (i in 1..40) { when (!o.on) { o.x = i; o.on = true; } } for (i in 1..40) when (o.on) { assert o.x == i; o.on = false; }";
    is_run_once(slot);
    is_run_once(&format!(
        "{data} for (i in 1..40) async {{ data(i) = i; atomic o.x++; }} when (o.x == 40) {{ }} assert data(7) == 7;"
    ));
    is_run_once(&format!("{data} for (i in 1..40) async when (o.x == 40 - i) {{ data(i) = data(0)++; o.x++; }}"));
    let relay = "val open = new Rail[Latch](41, (Long) => new Latch()); async { o.x = 5; open(0).release(); }";
    is_run_once(&format!(
        "{relay} for (i in 1..40) async {{ open(i - 1).await(); assert o.x == 5; open(i).release(); }}"
    ));
}

#[test]
fn a_guard_that_can_pass_early_or_never_is_explored() {
    let read = "val seen = o.y; assert seen >= 0;";
    shows(
        &[DataRace],
        &format!("async {{ o.y = 1; atomic o.x++; }} async {{ when (o.x > 0) {{ }} {read} }} async atomic o.x++;"),
    );
    shows(
        &[DataRace],
        &format!("async {{ atomic o.x++; o.y = 1; atomic o.x++; }} async {{ when (o.x > 0) {{ }} {read} }}"),
    );
    shows(&[DataRace], &format!("async {{ atomic o.on = true; o.y = 1; }} async {{ when (o.on) {{ }} {read} }}"));
    shows(
        &[DataRace],
        &format!(
            "async {{ o.y = 1; atomic o.x += 2; }} async atomic o.x += 2; async {{ when (o.x >= 2) {{ }} {read} }}"
        ),
    );
    shows(&[DataRace], "async { o.x = 0; atomic o.x = 1; } async when (o.x == 1) { }");
    shows(&[Deadlock], "o.x = 1; async { when (o.x > 0) {} atomic o.x += 1L << 60; } async atomic o.x--;");
    let locked = |change: &str| format!("lock.lock(); o.x{change}; lock.unlock();");
    shows(
        &[DataRace, Deadlock],
        &format!(
            "val lock = new Lock(); o.x = 1; async {{ when (o.x > 0) {{}} {} }} async {{ {} }}",
            locked("++"),
            locked("--")
        ),
    );
    shows(&[Deadlock], "async atomic o.x++; async when (o.x == 1) { } async atomic o.x++;");
    shows(
        &[Deadlock],
        "async { atomic o.x = 1; finish async { } } async when (o.x > 0) { } async { when (o.x > 0) { } atomic o.x = 0; }",
    );
    shows(&[Assertion], "finish { async atomic o.on = true; async when (++o.x > 0 && o.on) { } } assert o.x == 1;");
}

fn with_workers(count: u32, tasks: u32, work: &str, then: &str) -> String {
    format!(
        "val next = new AtomicLong(); val done = new Rail[Long]({tasks});
        finish for (p in 1..{count}) async {{ var last:Long = 0;
            for (var task:Long = next.getAndIncrement(); task < {tasks}; task = next.getAndIncrement()) {{ {work} }} }} {then}"
    )
}

#[test]
fn it_does_not_matter_which_worker_takes_a_task() {
    is_run_once(&with_workers(
        6,
        100,
        "done(task) = task; atomic o.x += task;",
        "assert done(99) == 99 && o.x == 4950;",
    ));
    let draw = "(left.decrementAndGet() + 1) as Long";
    let counting_down = format!("for (var task:Long = {draw}; task > 0; task = {draw}) done(task) = 1;");
    is_run_once(&format!(
        "val left = new AtomicInteger(99n); val done = new Rail[Long](100); for (p in 1..6) async {counting_down}"
    ));
    let stack =
        "val todo = new x10.util.ArrayList[Box](); for (i in 1..50) todo.add(new Box()); val lock = new Lock();";
    let pop = "lock.lock(); val box = todo.isEmpty() ? null : todo.removeLast(); lock.unlock();";
    is_run_once(&format!(
        "{stack} finish for (p in 1..6) async while (true) {{ {pop} if (box == null) break; box.x++; }}"
    ));
    let draw = "var task:Long; atomic task = o.x++; if (task >= 100) break; offer task;";
    is_run_once(&format!(
        "val sum = finish (Reducible.SumReducer[Long]()) {{ for (p in 1..6) async while (true) {{ {draw} }} }}; assert sum == 4950;"
    ));
}

#[test]
fn workers_that_differ_and_tasks_that_meet_are_explored() {
    shows(&[Assertion], &with_workers(2, 2, "done(task) = p;", "assert done(0) == 1;"));
    shows(&[Assertion], &with_workers(2, 2, "done(task) = last; last = 7;", "assert done(1) == 7;"));
    shows(&[DataRace], &with_workers(2, 2, "done(0) = task;", ""));
    let early = "finish for (p in 1..2) { async { var task:Long; atomic task = o.x++; if (task == 0) assert o.y >= 0; } if (p == 1) o.y = 1; }";
    shows(&[DataRace], early);
}

const COUNTING: &str = "var s:Long; do { s = count.get(); } while (!count.compareAndSet(s, s + v));";

#[test]
fn a_loop_of_compare_and_set_is_a_fold() {
    for (section, then) in [
        (COUNTING, "count.get() == 7860"),
        ("for (var s:Long = count.get(); !count.compareAndSet(s, s ^ v); s = count.get()) {}", "count.get() >= 0"),
        ("while (true) { val s = count.get(); if (s >= v || count.compareAndSet(s, v)) break; }", "count.get() == 125"),
        (
            "while (true) { val s = count.get(); if (count.compareAndSet(s, Math.min(s, -v))) break; }",
            "count.get() == -125",
        ),
    ] {
        is_run_once(&folding(section, then));
    }
}

#[test]
fn an_attempt_that_leaves_a_mark_when_it_fails_is_explored() {
    let both = |attempts: &str, then: &str| {
        format!(
            "val count = new AtomicLong(); finish for (v in 1..2) async {{ var s:Long; var n:Long = 0; {attempts} }} assert {then};"
        )
    };
    for (attempts, then) in [
        ("s = count.get(); count.compareAndSet(s, s + v);", "count.get() == 3"),
        ("do { s = count.get(); n++; } while (!count.compareAndSet(s, s + v)); assert n == 1;", "true"),
        ("do { s = count.get(); atomic o.x++; } while (!count.compareAndSet(s, s + v));", "o.x == 2"),
        (
            "val own = [0]; do { s = count.get(); own(0)++; } while (!count.compareAndSet(s, s + v)); assert own(0) == 1;",
            "true",
        ),
        ("while (true) { s = count.get(); if (count.compareAndSet(s, s + v + n)) break; n = 4; }", "count.get() == 3"),
        ("while (true) { s = count.get(); if (count.compareAndSet(s, s + v)) break; atomic o.on = true; }", "!o.on"),
        ("do { s = count.get(); } while (!count.compareAndSet(s, s + v)); assert s == v - 1;", "true"),
        ("s = count.get(); if (s < v) count.set(v);", "count.get() == 2"),
        ("s = count.get(); if (s < v) count.compareAndSet(s, v);", "count.get() == 2"),
        ("if (v == 1) count.set(1); else { while (count.get() == 0) n = 1; assert n == 0; }", "true"),
    ] {
        shows(&[Assertion], &both(attempts, then));
    }
}

#[test]
fn a_poll_is_a_guard() {
    let chain = |wait: &str, post: &str| {
        format!(
            "val done = new Rail[AtomicLong](31, (Long) => new AtomicLong()); val r = new Rail[Long](31); val posted = new Rail[Boolean](31);
            finish for (k in 0..29) async {{ val i = 30 - k; if (i > 1) {{ {wait} }} r(i) = r(i - 1) + 1; {post} }} assert r(30) == 30;"
        )
    };
    is_run_once(&chain("while (done(i - 1).get() < 1) System.sleep(5);", "done(i).incrementAndGet();"));
    is_run_once(&chain("var ok:Boolean; do { atomic ok = posted(i - 1); } while (!ok);", "atomic posted(i) = true;"));
    let flag = "val flag = new AtomicBoolean();";
    shows(&[Livelock], &format!("{flag} async {{ flag.set(true); flag.set(false); }} async while (!flag.get()) {{}}"));
    shows(&[Livelock], &format!("{flag} async flag.set(false); async while (!flag.get()) {{}}"));
    shows(
        &[DataRace],
        &format!("{flag} async {{ flag.set(true); o.x = 1; }} async {{ while (!flag.get()) {{}} o.x = 2; }}"),
    );
    shows(&[Livelock], &format!("{flag} async atomic flag.set(true); async atomic while (!flag.get()) {{}}"));
    // The inner block ends, but the outer one keeps the lock.
    for poll in ["var ok:Boolean = false; while (!ok) atomic ok = o.on;", "while (true) atomic if (o.on) break;"] {
        shows(&[Livelock], &format!("async atomic o.on = true; async atomic {{ {poll} }}"));
    }
    shows(
        &[Livelock],
        &format!("{flag} async {{ atomic o.x = 1; flag.set(true); }} async atomic while (!flag.get()) {{}}"),
    );
}

#[test]
fn what_a_block_does_before_its_first_attempt_is_not_part_of_the_last() {
    let polling = |once: &str, attempt: &str| {
        format!(
            "var first:Boolean = true; var ok:Boolean = false; while (!ok) atomic {{ if (first) {{ {once} first = false; }} {attempt} }}"
        )
    };
    let (set, p) = ("async atomic o.on = true;", "val p = new Box();");
    let waiter = polling("p.on = true;", "ok = o.on;");
    shows(
        &[Livelock],
        &format!("{p} {set} async {{ {waiter} }} async {{ when (o.on) {{}} when (p.on) {{}} atomic o.on = false; }}"),
    );
    let reader = polling("p.on = true;", "ok = o.on; if (o.y < 0) throw new Exception();");
    shows(&[DataRace], &format!("{p} {set} async {{ {reader} }} async {{ when (p.on) {{}} o.y = 1; }}"));

    let (take, work) = ("when (!o.on) o.on = true;", "o.x++; atomic o.on = false;");
    let others = format!("async {{ {take} {work} }} async {{ when (!p.on) p.on = true; atomic p.on = false; }}");
    let retaker = polling("o.on = false;", "if (!p.on) { o.on = true; ok = true; }");
    shows(&[DataRace], &format!("{p} async {{ {take} {retaker} {work} }} {others}"));
    let claimer = "var seen:Boolean = false; var ok:Boolean = false;
        while (!ok) atomic if (seen || !o.on) { seen = true; if (!p.on) { o.on = true; ok = true; } }";
    shows(&[DataRace], &format!("{p} async {{ {claimer} {work} }} {others}"));
}

#[test]
fn an_awaited_value_need_not_equal_itself() {
    let writer = "val cell = new Cell[Any](null); async { atomic cell() = Double.NaN; atomic cell() = 1; }";
    shows(
        &[Assertion],
        &format!("{writer} async {{ var v:Any; do {{ atomic v = cell(); }} while (v == null); assert v == v; }}"),
    );
}

#[test]
fn the_release_of_a_spin_lock_wakes_no_when() {
    let spinner = "async { while (!flag.compareAndSet(false, true)) {} flag.set(false); }";
    shows(&[Deadlock], &format!("val flag = new AtomicBoolean(); {spinner} {spinner} async when (!flag.get()) {{}}"));
}

#[test]
fn a_poll_splits_the_run_of_a_queue() {
    for (once, last, then) in
        [("t = o.x;", "o.x = t + 1;", 2), ("o.x = 2 * o.x + 1; count.get();", "o.x = 3 * o.x + 1;", 28)]
    {
        let text = format!(
            "def work(o:Box, count:AtomicLong) {{ var first:Boolean = true; var ok:Boolean = false; var t:Long = 0;
                while (!ok) atomic {{ if (first) {{ {once} first = false; }} if (!o.on) {{ {last} ok = true; }} }} }}
            val count = new AtomicLong();
            finish {{ async {{ when (!o.on) o.on = true; atomic o.on = false; }} for (i in 1..2) async work(o, count); }}
            assert o.x == {then};"
        );
        shows(&[Assertion], &text);
    }
}

#[test]
fn what_follows_a_compare_and_set_is_not_known_to_its_waiter() {
    let raise = "while (true) { val s = count.get(); if (s >= 5 || count.compareAndSet(s, 5)) break; }";
    let waiter = "async { while (count.get() < 5) {} o.y = 2; }";
    shows(&[DataRace], &format!("val count = new AtomicLong(); async {{ {raise} o.y = 1; }} {waiter}"));
}

#[test]
fn the_object_that_a_claim_has_found_outlives_a_collection() {
    let text = "class Holder { var item:Box; } val h = new Holder(); h.item = new Box();
        async { when (h.item != null) h.item = null; for (i in 1..100000) o.y += i; val made = new Box(); made.x = 1; atomic h.item = made; }
        async { var found:Box; when (h.item != null) { found = h.item; h.item = null; } atomic h.item = found; assert found.x == 1; }";
    assert_eq!(kinds(&explore(text, 1000)), [Assertion].into());
}

#[test]
fn a_lock_that_the_program_makes_is_a_lock() {
    for (take, leave) in [
        ("when (!o.on) o.on = true;", "atomic o.on = false;"),
        ("when (o.y >= 0) o.y--;", "atomic o.y++;"),
        ("when (o.y == 0) o.y = v;", "atomic o.y = 0;"),
        ("while (!count.compareAndSet(0, 1)) {}", "count.set(0);"),
        ("lock.lock(); when (!o.on) o.on = true;", "lock.unlock(); atomic o.on = false;"),
    ] {
        is_run_once(&folding(&format!("{take} o.x += v; {leave}"), "o.x == 7860"));
    }
}

#[test]
fn what_only_looks_like_a_lock_is_explored() {
    for (kind, section) in [
        (DataRace, "when (o.y >= -1) o.y--; o.x++; atomic o.y++;"),
        (DataRace, "when (!o.on) {} atomic o.on = true; o.x++; atomic o.on = false;"),
        (DataRace, "when (!o.on) o.on = true; atomic o.on = false; o.x++;"),
        (DataRace, "when (o.y != v) o.y = v; o.x++; atomic o.y = 0;"),
        (Deadlock, "when (!o.on) o.on = true; o.x++; if (v == 1) atomic o.on = false;"),
        (
            Deadlock,
            "if (v == 1) lock.lock(); when (!o.on) o.on = true; if (v == 2) lock.lock(); lock.unlock(); atomic o.on = false;",
        ),
        (
            Deadlock,
            "val a = v == 1 ? o : p, b = v == 1 ? p : o; when (!a.on) a.on = true; when (!b.on) b.on = true; atomic { a.on = false; b.on = false; }",
        ),
        (Assertion, "when (o.y <= 0) { assert o.y == 1 - v; o.y = 1; } atomic o.y = -v;"),
    ] {
        shows(&[kind], &format!("val lock = new Lock(), p = new Box(); for (v in 1..2) async {{ {section} }}"));
    }
}

/// `o.x` counts the items in a ring of four.
fn buffering(items: u32, put: &str, take: &str) -> String {
    format!(
        "val ring = new Rail[Long](4), ends = new Box();
        async for (i in 1..{items}) {{ var got:Long; {take} assert got == i; }} async for (i in 1..{items}) {{ {put} }}"
    )
}

#[test]
fn a_guard_on_a_count_comes_after_the_additions_that_it_needs() {
    for (put, take) in [
        ("when (o.x < 4) { ring(i % 4) = i; o.x++; }", "when (o.x > 0) { got = ring(i % 4); o.x--; }"),
        ("when (o.x != 4) {} ring(i % 4) = i; atomic o.x++;", "when (o.x != 0) {} got = ring(i % 4); atomic o.x--;"),
        (
            "when (o.y > -4) o.y--; ring(i % 4) = i; atomic o.x++;",
            "when (o.x > 0) o.x--; got = ring(i % 4); atomic o.y++;",
        ),
        ("when (ends.x - ends.y < 4) ring(ends.x++ % 4) = i;", "when (ends.y < ends.x) got = ring(ends.y++ % 4);"),
        ("when (!o.on) { o.x = i; o.on = true; }", "when (o.on) { got = o.x; o.on = false; }"),
    ] {
        is_run_once(&buffering(50, put, take));
    }
    is_run_once(
        "val r = new Rail[Long](16); finish for (p in 0..7) async for (t in 1..5) {
            r(t % 2 * 8 + p) = r((t - 1) % 2 * 8 + (p + 1) % 8) + 1; atomic o.x++; when (o.x >= 8 * t) {}
        } assert r(8) == 5;",
    );
}

#[test]
fn a_count_that_orders_too_little_is_explored() {
    let take = "when (o.x > 0) { got = ring(i % 4); o.x--; }";
    shows(&[Assertion], &buffering(6, "when (o.x < 5) { ring(i % 4) = i; o.x++; }", take));
    shows(&[Assertion, DataRace], &buffering(3, "when (o.x < 4) o.x++; ring(i % 4) = i;", take));
    shows(&[Assertion], &buffering(3, "when (o.x < 4) { ring(i % 4) = i; o.x += 2; }", take));
    shows(&[DataRace], "async { o.y = 1; atomic o.x++; } async { when (o.x > 0) {} o.y = 2; } async atomic o.x++;");
    shows(&[DataRace], "async { o.y = 1; atomic o.x++; } async atomic o.x++; async { when (o.x > 0) {} o.y = 2; }");
    shows(&[DataRace], "async { o.y = 1; atomic o.x++; } async atomic o.x += 2; async { when (o.x > 1) {} o.y = 2; }");
    shows(&[Deadlock], "async atomic o.x++; async when (o.x > 0) {} async atomic o.x--;");
    shows(&[Deadlock], "async atomic o.x++; async when (o.x == 1) {} async atomic o.x++;");
    shows(&[Deadlock], "async atomic o.x++; async when (o.x > 0) {} async atomic o.x += Long.MAX_VALUE;");
}

#[test]
fn a_fault_at_the_end_of_a_long_run_is_found_at_once() {
    is_found_at_once(Assertion, &folding("atomic raise(o, v);", "o.x < 125"));
    is_found_at_once(Deadlock, "for (i in 1..200) async when (o.x == i - 1) o.x += i == 199 ? 2 : 1;");
    is_found_at_once(DataRace, &with_workers(6, 200, "done(Math.min(task, 198)) = 1;", ""));
}

#[test]
fn only_the_rounds_that_depend_on_the_schedule_are_searched() {
    let sure = "finish for (p in 1..30) async atomic if (p > o.x) o.x = p;";
    let outcome = explore(&format!("{sure} finish for (p in 1..2) async atomic o.y = p; {sure} assert o.x == 30;"), 50);
    assert!(outcome.is_verified(), "{:?}", outcome.end);
    is_found_at_once(
        Assertion,
        &format!("{sure} finish for (p in 1..2) async atomic o.y = p; {sure} assert o.y == 2;"),
    );
}

#[test]
fn a_run_that_never_ends_is_a_livelock_or_reaches_a_limit() {
    is_found_at_once(Livelock, "async while (true) { o.x = 1 - o.x; }");
    is_found_at_once(Assertion, "async while (o.x >= 0) o.x++; async assert false;");
    let outcome = explore("val LIMIT = 1000000000000; while (o.x < LIMIT) o.x++;", 5);
    assert_eq!(outcome.end, End::Limit(Limit::States));
    let advice = outcome.advice.unwrap();
    assert!(advice.labels[0].1.contains("loop") && advice.notes[0].contains("LIMIT=1000000000000"), "{advice:?}");
}

/// The instructions that a search of `text` runs, with its account of a violation.
fn work(text: &str, keep_going: bool, expected: Kind) -> u64 {
    let options = Options { keep_going, ..every_violation() };
    let outcome = Script::new(&format!("{PRELUDE}{text}")).explore("all", &options);
    assert_eq!(kinds(&outcome), [expected].into(), "{text}");
    options.monitor.work.load(std::sync::atomic::Ordering::Relaxed)
}

#[test]
fn a_run_that_ends_badly_is_not_paid_for_again_in_each_state() {
    let sum = "var sum:Long = 0; for (i in 1..(SIZE * 40000)) sum += i % 7;";
    let rounds = "for (r in 1..(SIZE * 20)) finish for (p in 1..3) async atomic o.y += p;";
    let rivals = "finish for (p in 1..2) async atomic o.x = p;";
    for (kind, text) in [
        (Assertion, format!("{sum} assert sum < 0;")),
        (Assertion, format!("{sum} {rivals} assert o.x == 2 && sum > 0;")),
        (Assertion, format!("{rounds} {sum} assert sum + o.y < 0;")),
        (
            Assertion,
            format!("class Late {{ static val n = f(); static def f() {{ {sum} return sum; }} }} assert Late.n < 0;"),
        ),
        (Deadlock, format!("{sum} when (o.x == sum) {{}}")),
        (Livelock, format!("{sum} while (sum > 0) {{}}")),
        (Livelock, "var i:Long = 0; while (i >= 0) i = (i + 1) % (SIZE * 11 + 2);".into()),
        (
            Livelock,
            "for (var i:Long = 0; i >= 0; i = (i + 1) % (SIZE * 100)) finish for (p in 1..2) async atomic o.x = 1;"
                .into(),
        ),
    ] {
        for keep_going in [false, true].into_iter().filter(|&goes_on| !goes_on || kind != Livelock) {
            let [small, large] = ["5", "25"].map(|size| work(&text.replace("SIZE", size), keep_going, kind));
            assert!(large < 10 * small, "{small} and {large}, going on: {keep_going}: {text}");
        }
    }
}

#[test]
fn a_search_that_gives_up_names_its_choices_and_tries_random_schedules() {
    let mixing = "finish for (p in 1..4) async for (i in 1..9)\natomic o.x = (o.x * 31 + p) % 1000003;";
    let advice = explore(mixing, 2000).advice.unwrap();
    assert_eq!(advice.labels[0].1, "about 100% of the choices are made here");
    assert!(advice.notes[0].contains("random schedules"), "{advice:?}");
    assert_eq!(explore(&format!("{mixing} assert o.x % 2 == 0 && o.x % 3 == 0;"), 2000).end, End::Violation);
}

#[test]
fn a_queue_needs_one_mutex_throughout_and_workers_without_locks_of_their_own() {
    shows(&[DataRace], "for (p in 1..2) async { val own = new Lock(); own.lock(); o.x++; own.unlock(); }");
    let private = "val own = new Lock(); while (true) { var task:Long; atomic task = o.x++; if (task > 1) break; own.lock(); o.y++; own.unlock(); }";
    shows(&[DataRace], &format!("for (p in 1..2) async {{ {private} }}"));
    let handing_over = "head.lock(); val next = locks(o.x++); next.lock(); head.unlock(); o.y++; next.unlock();";
    shows(
        &[DataRace],
        &format!(
            "val head = new Lock(); val locks = [new Lock(), new Lock()]; for (p in 1..2) async {{ {handing_over} }}"
        ),
    );
    let owning = "if (p == 1) lock.tryLock(); Clock.advanceAll(); var task:Long; atomic task = o.x++; if (task == 0) assert lock.getHoldCount() == HOLDS;";
    for holds in ["0n", "1n"] {
        shows(
            &[Assertion],
            &format!(
                "val lock = new Lock(); clocked finish for (p in 1..2) clocked async {{ {} }}",
                owning.replace("HOLDS", holds)
            ),
        );
    }
}

#[test]
fn a_location_of_any_type_is_no_flag() {
    let any = "val a = new Cell[Any](null);";
    shows(
        &[DataRace],
        &format!(
            "{any} async {{ o.y = 1; atomic a() = true; }} async {{ when (a() == true || a() == null) {{ }} assert o.y >= 0; }}"
        ),
    );
    let first =
        "var first:Boolean = false; atomic if (a() == true) a() = true; else first = a() == null; assert !first;";
    shows(&[Assertion], &format!("{any} async atomic a() = true; async {{ {first} }}"));
}
