//! Small programs whose violations are known, under every reduction.

use super::{PRELUDE, Script, every_violation, shows, shows_with};
use crate::model::Kind::*;
use crate::search::Options;

#[test]
fn spawns_joins_and_phases_order_accesses() {
    shows(&[], "o.x = 1; finish async o.x++; assert o.x == 2;");
    shows(&[], "clocked finish { clocked async o.x = 1; Clock.advanceAll(); assert o.x == 1; }");
    shows(&[DataRace], "async o.x = 1; o.x = 2;");
    shows(&[DataRace], "async o.x = 1; finish async {} o.x = 2;");
}

#[test]
fn what_follows_a_resume_belongs_to_the_next_phase() {
    let with =
        |waits: &str| format!("val c = Clock.make(); async clocked(c) {{ c.resume(); o.x = 1; }} {waits} o.x = 2;");
    shows(&[DataRace], &with("c.advance();"));
    shows(&[], &with("c.advance(); c.advance();"));
}

#[test]
fn a_child_inherits_its_parents_resume() {
    shows(&[DataRace], "val c = Clock.make(); c.resume(); async clocked(c) o.x = 1; c.advance(); o.x = 2;");
    shows(
        &[],
        "val c = Clock.make(); c.resume(); async clocked(c) assert c.phase() == 1n; c.advance(); assert c.phase() == 2n;",
    );
}

#[test]
fn clocks_advanced_in_opposite_orders_deadlock() {
    let with = |child: &str, parent: &str| {
        format!("val c = Clock.make(); val d = Clock.make(); async clocked(c, d) {{ {child} }} {parent}")
    };
    shows(&[Deadlock], &with("c.advance(); d.advance();", "d.advance(); c.advance();"));
    shows(&[], &with("Clock.advanceAll();", "d.advance(); c.advance();"));
}

#[test]
fn a_finish_does_not_drop_clocks() {
    shows(&[Deadlock], "val c = Clock.make(); finish async clocked(c) c.advance();");
    shows(&[], "val c = Clock.make(); finish { async clocked(c) c.advance(); c.drop(); }");
}

#[test]
fn a_clock_that_is_not_held_cannot_be_used() {
    for misuse in ["c.resume();", "c.advance();", "c.drop();", "c.phase();", "async clocked(c) {}"] {
        shows(&[ClockError], &format!("val c = Clock.make(); async {{ assert c.dropped(); {misuse} }}"));
    }
}

#[test]
fn a_member_that_never_arrives_stops_its_clock() {
    shows(&[Deadlock], "val c = Clock.make(); async clocked(c, c) {} c.advance();");
    shows(&[], "val c = Clock.make(); c.resume(); async clocked(c, c) {} c.advance();");
    shows(&[Deadlock], "val c = Clock.make(); c.resume(); async clocked(c, c) {} c.advance(); c.advance();");
    shows(
        &[Deadlock],
        "val c = Clock.make(); val d = Clock.make(); d.drop(); try { async clocked(c, d) {} } catch (e:ClockUseException) {} c.advance();",
    );
    shows(
        &[Deadlock],
        "val c = Clock.make(); async clocked(c) try { atomic c.drop(); } catch (e:IllegalOperationException) {} c.advance();",
    );
}

#[test]
fn a_first_clock_made_at_another_place_is_lost() {
    let with = |before: &str, place: u32| {
        format!("{before} at (Place({place})) {{ val c = Clock.make(); async clocked(c) c.advance(); }}")
    };
    shows(&[Deadlock], &with("", 1));
    shows(&[], &with("", 0));
    shows(&[], &with("Clock.advanceAll();", 1));
}

#[test]
fn an_atomic_block_races_with_a_plain_access() {
    shows(&[], "async atomic o.x++; atomic o.x++;");
    shows(&[DataRace], "async atomic o.x++; val seen = o.x;");
}

#[test]
fn a_flag_set_in_an_atomic_block_orders_what_came_before() {
    shows(&[], "async { o.x = 1; atomic o.on = true; } when (o.on) {} assert o.x == 1;");
    shows(&[DataRace], "async { atomic o.on = true; o.x = 1; } when (o.on) {} o.x = 2;");
}

#[test]
fn commuting_updates_do_not_hide_a_race() {
    shows(&[DataRace], "async { o.y = 1; atomic o.x++; } async { atomic o.x++; o.y = 2; }");
    shows(&[DataRace], "async { atomic o.x++; o.y = 2; } async { o.y = 1; atomic o.x++; }");
}

#[test]
fn an_update_whose_value_is_used_does_not_commute() {
    shows(&[Assertion], "async atomic o.x++; var t:Long = 0; atomic t = ++o.x; assert t == 1;");
    shows(&[Assertion], "async atomic o.x++; var t:Long = 0; atomic t = o.x++; assert t == 1;");
}

#[test]
fn floating_point_updates_do_not_commute() {
    for sum in ["0.0", "1.0"] {
        let text = "val s = new Rail[Double](1); finish { async atomic s(0) += 1e30; async atomic s(0) -= 1e30; async atomic s(0) += 1.0; }";
        shows(&[Assertion], &format!("{text} assert s(0) == {sum};"));
    }
}

#[test]
fn what_a_guard_or_an_assertion_reads_is_in_its_footprint() {
    shows(&[Deadlock], "async atomic o.x = 1; async when (o.x == 0) {}");
    shows(&[Assertion], "async atomic o.x = 1; async atomic assert o.x == 0;");
    shows(&[Assertion], "async atomic o.x = 1; async atomic assert o.x == 1;");
}

#[test]
fn only_an_atomic_block_wakes_a_when() {
    shows(&[DataRace, Deadlock], "async o.on = true; when (o.on) {}");
    shows(&[Deadlock], "val on = new AtomicBoolean(false); async on.set(true); when (on.get()) {}");
    shows(&[], "val on = new AtomicBoolean(false); async { on.set(true); atomic {} } when (on.get()) {}");
    shows(
        &[Deadlock],
        "val on = new AtomicBoolean(false); async { on.set(true); at (Place(1)) atomic {} } when (on.get()) {}",
    );
}

#[test]
fn a_guard_that_is_true_briefly_can_be_missed() {
    shows(&[Deadlock], "async { atomic o.on = true; atomic o.on = false; } when (o.on) {}");
}

#[test]
fn a_guard_with_an_effect_runs_once_for_each_waking() {
    shows(&[Deadlock], "when (++o.x > 1) {}");
    shows(&[], "async { var seen:Long = 0; while (seen == 0) atomic seen = o.x; } when (++o.x > 1) {}");
}

#[test]
fn a_guard_may_be_the_first_reader_of_a_static() {
    let script = |rest| format!("class S {{ static val c = new Cell[Long](0); }} {rest}");
    shows(&[], &script("async atomic S.c.value = 1; when (S.c.value == 1) {}"));
    shows(&[Deadlock], &script("async atomic o.x = 1; when (S.c.value == 1) {}"));
    shows(&[], &script("async { var n:Long = 0; while (n == 0) atomic n = S.c.value; } when (++S.c.value > 1) {}"));
}

#[test]
fn ignored_races_are_interleaved() {
    let options = Options { ignore: vec![DataRace], ..every_violation() };
    shows_with(&[Assertion], &options, "finish { async o.x++; async o.x++; } assert o.x == 2;");
    shows_with(&[Assertion], &options, "async atomic { o.x = 1; o.x = 0; } assert o.x == 0;");
    shows_with(&[], &options, "finish { async o.x++; async o.x++; } assert o.x >= 1;");
}

#[test]
fn exceptions_are_classified_by_their_causes() {
    shows(&[Assertion, UncaughtException], "finish { async finish async assert false; async throw new Exception(); }");
    shows(&[], "try { finish async assert false; } catch (e:MultipleExceptions) {}");
}

#[test]
fn exceptions_arrive_in_every_order() {
    for class in ["Error", "Exception"] {
        let throws = "finish { async throw new Error(); async throw new Exception(); }";
        shows(
            &[Assertion],
            &format!(
                "try {{ {throws} }} catch (e:MultipleExceptions) {{ assert e.exceptions(0) instanceof {class}; }}"
            ),
        );
    }
}

#[test]
fn the_last_exit_code_counts() {
    shows(&[], "System.setExitCode(1n); System.setExitCode(0n);");
    shows(&[ExitCode], "async System.setExitCode(1n); System.setExitCode(0n);");
    shows(&[ExitCode], "async System.setExitCode(0n); System.setExitCode(1n);");
}

#[test]
fn an_initialiser_runs_when_its_first_reader_gets_there() {
    let class = "class S { static val box = new Box(); static val seen:Long = look(); static def look():Long { atomic return box.x; } }";
    for value in [0, 1] {
        shows(&[Assertion], &format!("{class} async atomic S.box.x = 1; assert S.seen == {value};"));
    }
    shows(&[Deadlock], "class S { static val a:Long = f(); static def f():Long = a + 1; } o.x = S.a;");
}

#[test]
fn an_initialiser_fails_if_its_first_reader_is_in_an_atomic_block() {
    let class = "class S { static val n:Long = f(); static def f():Long { finish {} return 1; } }";
    shows(&[UncaughtException], &format!("{class} async atomic o.x = S.n; o.y = S.n;"));
}

#[test]
fn a_polling_loop_is_a_livelock_only_if_nothing_can_end_it() {
    let poll = "var seen:Boolean = false; while (!seen) atomic seen = o.on;";
    shows(&[], &format!("async atomic o.on = true; {poll}"));
    shows(&[Livelock], &format!("async {{ atomic o.on = true; atomic o.on = false; }} {poll}"));
    shows(&[Livelock], "while (true) {}");
    shows(&[Livelock], "clocked finish for (i in 1..2) clocked async while (true) Clock.advanceAll();");
}

#[test]
fn symmetry_hides_no_cycle() {
    shows(&[Livelock], "for (i in 1..2) async while (true) { when (!o.on) o.on = true; atomic o.on = false; }");
}

#[test]
fn a_busy_activity_starves_no_other() {
    let failing = "async { atomic o.x++; atomic o.x++; assert false; }";
    for busy in [
        "while (true) {}",
        "var i:Long = 0; while (i >= 0) i++;",
        "while (true) atomic o.y = 1 - o.y;",
        "while (true) atomic o.y++;",
    ] {
        shows_with(
            &[Assertion],
            &Options { max_states: Some(100_000), ..Options::default() },
            &format!("async {{ {busy} }} {failing}"),
        );
        shows_with(
            &[Assertion],
            &Options { max_states: Some(100_000), ..Options::default() },
            &format!("{failing} async {{ {busy} }}"),
        );
    }
}

/// Each pair of schedules differs in one part of the state alone, and only one of them fails.
#[test]
fn every_part_of_a_state_is_in_its_identity() {
    let differences = [
        ("var v:Long = 0;", "v = 1;", "v == 1"),
        ("val v = new Box();", "v.x = 1;", "v.x == 1"),
        ("val v = new Rail[Double](1);", "v(0) = -0.0;", "1 / v(0) < 0"),
        ("var v:Any = 0;", "v = 0n;", "v instanceof Int"),
        ("var v:String = \"a\" + 1;", "v = \"a\" + 2;", "v.equals(\"a2\")"),
        ("val w = new Box(); var v:Box = new Box();", "v = w;", "v == w"),
        ("val v = Clock.make();", "v.drop();", "v.dropped()"),
        ("val v = Clock.make();", "v.advance();", "v.phase() == 2n"),
    ];
    for (declare, change, is_changed) in differences {
        for expectation in [format!("({is_changed})"), format!("!({is_changed})")] {
            let meet = "atomic o.y++; when (o.y == 2) {}";
            let text = format!(
                "async {{ atomic o.on = true; {meet} }} {declare} var on:Boolean = false; atomic on = o.on; if (on) {change} {meet} assert {expectation};"
            );
            shows(&[Assertion], &text);
        }
    }
}

#[test]
fn a_program_that_could_tell_whether_clocks_take_the_lock_lists_that() {
    let is_listed = |block: &str| {
        let text = format!(
            "{PRELUDE} val flag = new AtomicBoolean(); val c = Clock.make(); async {block} c.advance(); flag.set(true); atomic o.on = true;"
        );
        let outcome = Script::new(&text).explore("all", &every_violation());
        outcome.assumptions.iter().any(|it| it.contains("clock operations take the lock"))
    };
    assert!(is_listed("atomic while (!flag.get()) { }") && is_listed("when (o.x++ >= 0 && o.on) { }"));
    assert!(!is_listed("when (o.on) o.x++;"));
}

#[test]
fn a_map_looks_keys_up_by_the_hash_of_a_subclass() {
    let class = "class Flat extends x10.util.HashMap[Long, Long] { protected def hash(key:Long):Int = 1n; }";
    shows(&[], &format!("{class} val map = new Flat(); map.put(2, 5); assert !map.containsKey(2);"));
}

#[test]
fn making_a_team_takes_the_lock() {
    let rival = "val lock = new Lock(); lock.lock(); async atomic { lock.lock(); lock.unlock(); }";
    shows(&[Deadlock], &format!("{rival} val team = x10.util.Team(Place.places()); lock.unlock();"));
}
