//! Programs that lie just outside what a reduction may leave out.

use super::{Script, every_violation, shows};
use crate::model::Kind::*;

/// Whichever of the two is spawned first.
#[track_caller]
fn either_way(expected: &[crate::model::Kind], before: &str, [one, other]: [&str; 2], after: &str) {
    for (first, second) in [(one, other), (other, one)] {
        shows(expected, &format!("{before} finish {{ async {{ {first} }} async {{ {second} }} }} {after}"));
    }
}

#[test]
fn an_update_that_reads_its_own_variable_does_not_commute() {
    for doubling in
        ["x += x;", "x = x + x;", "{ val old = x; x += old; }", "x += 2 * x - x;", "{ val old = x; x = old + old; }"]
    {
        for end in [3, 4] {
            let blocks = [&format!("atomic {doubling}"), "atomic x += 1;"];
            either_way(&[Assertion], "var x:Long = 1;", blocks, &format!("assert x == {end};"));
        }
    }
    let blocks = ["atomic r(0) += r(o.y);", "atomic r(0)++;"];
    either_way(&[Assertion], "val r = [1];", blocks, "assert r(0) == 3;");
}

#[test]
fn what_only_looks_like_an_update_does_not_commute() {
    let leaking = "var zero:Long = 0; var seen:Long = 0; \
        atomic { val old = o.x; try { o.x = old + 1 / zero; } catch (ArithmeticException) { seen = old; } } o.y = seen;";
    for (block, ends) in [
        ("atomic o.y = o.x + 1;", ["o.y == 1", "o.y == 2"]),
        ("atomic { val old = o.x; o.x = 5; }", ["o.x == 5", "o.x == 6"]),
        (leaking, ["o.y == 0", "o.y == 1"]),
    ] {
        ends.iter().for_each(|end| either_way(&[Assertion], "", [block, "atomic o.x++;"], &format!("assert {end};")));
    }
}

#[test]
fn a_false_guard_that_makes_another_true_wakes_nobody() {
    let gate = "class Gate { var asked:Boolean; var open:Boolean; def ask():Boolean { asked = true; return open; } } \
                val gate = new Gate();";
    either_way(&[Deadlock], gate, ["when (gate.asked) gate.open = true;", "when (gate.ask()) { }"], "");
    let counting = "when ((o.x = 1) > 0 && count.get() >= 0 && o.on) { }";
    either_way(&[Deadlock], "val count = new AtomicLong(0);", ["when (o.x > 0) o.on = true;", counting], "");
}

#[test]
fn a_false_guard_can_race() {
    let queue = "class Queue { var head:Queue; var items:Long; var ready:Boolean; } \
                 val q = new Queue(); val a = new Queue(); val b = new Queue(); q.head = a;";
    let rest = "async a.items = 1; async atomic { q.head = b; q.ready = true; }";
    shows(&[DataRace], &format!("{queue} finish {{ async when (q.head.items >= 0 && q.ready) {{ }} {rest} }}"));
}

#[test]
fn a_false_guard_can_loop() {
    let class = "class Door { var open:Boolean; def waits():Boolean { val seen = open; while (!seen) { } return true; } \
                 def isOpen() = open; } val door = new Door();";
    let blocks = ["when (door.open || door.waits()) { }", "atomic door.open = true;"];
    either_way(&[Livelock], class, blocks, "");
}

#[test]
fn a_false_guard_can_give_its_activity_a_table_of_clocks() {
    let lose = "at (Place(1)) { val d = Clock.make(); async clocked(d) d.advance(); }";
    let waiter = format!("when (o.on || c.registered()) {{ }} {lose}");
    // The clock is lost if the guard was never false.
    shows(&[Deadlock], &format!("val c = Clock.make(); async {{ {waiter} }} atomic o.on = true;"));
    let waiter = format!(
        "var hasWaited:Boolean = false; when (o.on || (hasWaited = !c.registered()) && o.on) {{ }} if (hasWaited) {lose}"
    );
    shows(&[], &format!("val c = Clock.make(); async {{ {waiter} }} atomic o.on = true;"));
}

#[test]
fn an_initialiser_can_ask_who_runs_it() {
    let phase = "ask(); static def ask():Boolean { try { return clock.phase() > 0n; } catch (ClockUseException) { return false; } }";
    let offers = "ask(); static def ask():Boolean { try { atomic Clock.resumeAll(); return false; } catch (Exception) { return true; } }";
    for value in ["clock.registered();", phase, offers] {
        let class = format!("class Shared {{ static val clock = Clock.make(); static val isHeld:Boolean = {value} }}");
        let reads =
            "val clock = Shared.clock; finish { async { val seen = Shared.isHeld; } val seen = Shared.isHeld; }";
        for expected in ["Shared.isHeld", "!Shared.isHeld"] {
            shows(&[Assertion], &format!("{class} {reads} assert {expected};"));
        }
    }
}

#[test]
fn an_initialiser_races_if_another_reader_runs_it() {
    let class = "class S { static val box = new Box(); static val seen = box.x; } val box = S.box;";
    shows(&[DataRace], &format!("{class} async {{ val seen = S.seen; }} box.x = 1; val seen = S.seen;"));
}

#[test]
fn an_initialiser_can_need_the_lock_that_its_reader_holds() {
    let classes = "class Table { var size:Long; atomic def add() { size++; } } \
        class Shared { static val table = make(); static def make():Table { val t = new Table(); t.add(); return t; } }";
    either_way(&[Deadlock], classes, ["atomic o.x++; val t = Shared.table;", "atomic { val t = Shared.table; }"], "");
}

#[test]
fn every_reader_of_a_failed_field_gets_the_same_cause() {
    let class = "class Shared { static val value = fail(); static def fail():Long { throw new Exception(\"boom\"); } } \
                 val causes = new Rail[Any](2);";
    let read = |nth: u8| {
        format!("try {{ val v = Shared.value; }} catch (e:ExceptionInInitializer) {{ causes({nth}) = e.getCause(); }}")
    };
    let same = "assert causes(0) != null && causes(0) == causes(1);";
    shows(&[], &format!("{class} {} {} {same}", read(0), read(1)));
    either_way(&[], class, [&read(0), &read(1)], same);
}

#[test]
fn the_exception_of_an_async_is_copied_if_its_finish_is_elsewhere() {
    let caught = |body: &str, detail: u8| {
        format!(
            "class Failure extends Exception {{ transient var detail:Long = 5; }} \
             try {{ finish {body} }} catch (all:MultipleExceptions) {{ \
             assert (all.flatten().exceptions(0) as Failure).detail == {detail}; }}"
        )
    };
    shows(&[], &caught("at (Place(1)) async throw new Failure();", 0));
    shows(&[], &caught("at (Place(1)) async async throw new Failure();", 0));
    shows(&[], &caught("at (Place(1)) async finish for (i in 1..2) async throw new Failure();", 0));
    shows(&[], &caught("at (here) async throw new Failure();", 5));
    shows(&[], &caught("at (Place(1)) at (Place(0)) async throw new Failure();", 5));
}

#[test]
fn copying_an_exception_reads_what_it_refers_to() {
    let there = |exception: &str, change: &str| {
        let both = format!("async {{ atomic b.x++; throw e; }} async atomic {change}");
        format!(
            "try {{ finish at (Place(1)) {{ val b = new Box(); val e = {exception}; {both} }} }} catch (Exception) {{ }}"
        )
    };
    let holder = "class Holder extends Exception { val box = new Box(); }";
    shows(&[DataRace], &format!("{holder} {}", there("new Holder()", "e.box.y = 1;")));
    shows(&[DataRace], &there("new MultipleExceptions(new Error())", "e.exceptions(0) = new Error();"));
}

#[test]
fn copying_exceptions_can_show_their_order() {
    let classes = "class A extends Exception implements x10.io.Unserializable { } \
                   class B extends Exception implements x10.io.Unserializable { }";
    let throws = "try { at (Place(1)) finish { async throw new A(); async throw new B(); } }";
    for name in ["A", "B"] {
        let check = format!("catch (e:Exception) {{ assert e.getMessage().indexOf(\"{name} \") >= 0; }}");
        shows(&[Assertion], &format!("{classes} {throws} {check}"));
    }
}

#[test]
fn a_wrapped_throwable_is_unwrapped_between_activities_and_places() {
    let wrap = "throw Exception.ensureException(new Error());";
    shows(
        &[],
        &format!(
            "try {{ finish async {wrap} }} catch (m:MultipleExceptions) {{ assert m.exceptions(0) instanceof Error; }}"
        ),
    );
    shows(&[UncaughtException], &format!("try {{ at (Place(1)) {wrap} }} catch (Exception) {{ }}"));
    shows(&[], &format!("try {{ at (here) {wrap} }} catch (Exception) {{ }}"));
}

#[test]
fn deserialising_for_an_async_in_its_parent_is_a_listed_assumption() {
    let class = "import x10.io.*; class C implements CustomSerialization { def this() { } def this(Deserializer) { } \
                 public def serialize(Serializer) { } } val c = new C();";
    for (statement, is_listed) in [("at (Place(1)) async c.toString();", true), ("at (Place(1)) c.toString();", false)]
    {
        let outcome = Script::new(&format!("{class} {statement}")).explore("all", &every_violation());
        assert_eq!(outcome.assumptions.iter().any(|it| it.contains("deserialises")), is_listed, "{statement}");
    }
}

#[test]
fn a_copy_that_failed_half_way_is_not_handed_out() {
    let classes = "class Half { val lock = new Lock(); val text = \"whole\"; } \
        class Careless implements x10.io.CustomSerialization { val half:Half; def this(half:Half) { this.half = half; } \
        def this(x10.io.Deserializer) { half = null; } \
        public def serialize(s:x10.io.Serializer) { try { s.writeAny(half); } catch (Exception) { } } }";
    let copy = "val first = new Careless(new Half()); val half = first.half; at (here) assert first != null && half.text != null;";
    shows(&[UncaughtException], &format!("{classes} {copy}"));
}

#[test]
fn the_readers_of_a_contended_field_choose_only_who_initialises_it() {
    let text = "class T { static val table = [1, 2]; static val sum = table(0) + table(1); } \
                val out = new Rail[Long](24); finish for (i in 0..23) async out(i) = T.sum + i;";
    let options = crate::search::Options { max_states: Some(200), ..every_violation() };
    assert!(Script::new(text).explore("all", &options).is_verified());
}

#[test]
fn a_round_does_not_end_while_an_uncounted_activity_lives() {
    let late = "@x10.compiler.Uncounted async { when (o.x == 1) { } atomic assert o.y == 1; }";
    let rounds = "finish async atomic o.x = 1; finish async atomic o.y = 1;";
    for start in [format!("finish {{ {late} }}"), format!("finish async {{ {late} }}")] {
        shows(&[Assertion], &format!("{start} {rounds}"));
    }
}

#[test]
fn workers_that_differ_only_in_their_draws_are_not_alike() {
    let worker =
        "var job:Long; atomic job = o.x++; val drawn = new x10.util.Random().nextLong(); atomic r(job) = drawn;";
    let start = format!("val r = new Rail[Long](2); finish for (1..2) async {{ {worker} }}");
    for order in ["<", ">"] {
        shows(&[Assertion], &format!("{start} assert r(0) {order} r(1);"));
    }
}
