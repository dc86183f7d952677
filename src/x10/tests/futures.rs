//! What an activity can still do must be in its future, however it gets there.

use super::{PRELUDE, Script, every_violation, shows};
use crate::model::Kind::*;
use crate::search::{End, Limit};

const CLOCK: &str = "val c = Clock.make();";

/// Two other activities conflict, so `por` would rather take this block alone.
const VICTIM: &str = "async atomic o.y = 2; atomic assert o.x == 0;";

/// That an activity on the clock `c`, which `main` holds up, can come to a write of `o.x` by `path`.
#[track_caller]
fn gets_there(before: &str, path: &str) {
    shows(&[Assertion], &format!("{CLOCK} {before} async clocked(c) {{ atomic o.y = 1; {path} }} {VICTIM}"));
}

#[test]
fn a_drop_that_throws_has_still_given_up_the_clock() {
    gets_there(
        "",
        "try { atomic c.drop(); } catch (IllegalOperationException) { Clock.advanceAll(); atomic o.x = 1; }",
    );
}

#[test]
fn an_advance_waits_only_for_clocks_that_are_certainly_held() {
    gets_there("val all = [c];", "all(0).drop(); Clock.advanceAll(); atomic o.x = 1;");
    gets_there("", "async { Clock.advanceAll(); atomic o.x = 1; }");
}

#[test]
fn a_member_that_is_behind_advances_once_without_waiting() {
    let behind = "async clocked(c) { c.resume(); atomic o.y = 1; c.advance(); atomic o.x = 1; }";
    shows(&[Assertion], &format!("{CLOCK} {behind} c.advance(); {VICTIM}"));
}

#[test]
fn a_clock_that_an_at_loses_holds_nobody_up() {
    shows(
        &[Assertion],
        "class S { static val box = new Box(); } val far = Place(1);
         at (far) {
             val box = S.box; val c = Clock.make();
             async atomic box.y = 2;
             async clocked(c) atomic assert box.x == 0;
             atomic box.y = 1;
         }
         Clock.advanceAll();
         at (far) atomic S.box.x = 1;",
    );
}

#[test]
fn leaving_an_inner_finish_does_not_wait_for_the_outer() {
    let body = "async atomic assert o.x == 0; atomic o.y = 1; finish { } atomic o.x = 1;";
    shows(&[Assertion], &format!("async atomic o.y = 2; finish {{ {body} }}"));
}

#[test]
fn a_handler_is_reached_from_a_division_and_from_a_field_that_failed_elsewhere() {
    gets_there("", "var zero:Long = 0; try { zero = 1 / zero; } catch (ArithmeticException) { atomic o.x = 1; }");
    let failed = "class S { static val n = f(); static def f():Long { Clock.resumeAll(); return 1; } } \
                  try { atomic o.y = S.n; } catch (ExceptionInInitializer) { }";
    gets_there(failed, "try { val n = S.n; } catch (ExceptionInInitializer) { atomic o.x = 1; }");
}

#[test]
fn a_block_that_runs_a_contended_initialiser_keeps_others_waiting() {
    let class = "class S { static val n = f(); static def f():Long { atomic return 1; } }";
    shows(&[], &format!("{class} async atomic o.y = S.n; atomic o.x = 1;"));
}

#[test]
fn a_value_is_steady_only_if_it_is_the_present_one_and_nobody_else_may_change_it() {
    shows(&[Assertion], "async atomic o.x++; async when (o.x > 0) assert o.y == 1; atomic { o.x++; o.y = 1; }");
    shows(&[Assertion, Deadlock], "async when (o.x == 0) assert false; atomic { o.x++; o.y = o.x; }");
}

#[test]
fn a_false_guard_races_with_a_write_that_a_block_is_about_to_settle() {
    shows(
        &[DataRace],
        "async atomic o.y = 1; async atomic o.y = 2; async when (o.x == 5) { } o.x = 1; atomic o.x = 5;",
    );
}

#[test]
fn a_false_guard_can_recurse_for_ever() {
    let text = "def deep():Boolean = deep(); async when (o.on || deep() && o.on) { } atomic o.on = true;";
    assert_eq!(
        Script::new(&format!("{PRELUDE}{text}")).explore("all", &every_violation()).end,
        End::Limit(Limit::Model)
    );
}

#[test]
fn a_future_depends_on_the_constants_of_the_heap() {
    let pick = "class Pick { val index:Long; def this(index:Long) { this.index = index; } } val r = [0, 0];
                finish { async atomic o.x = 0; async atomic o.x = 1; } val pick = new Pick(o.x); o.x = 0;";
    for index in 0..2 {
        let writer = "async { atomic o.y = 1; atomic r(pick.index) = 1; }";
        shows(&[Assertion], &format!("{pick} {writer} async atomic o.y = 2; atomic assert r({index}) == 0;"));
    }
}
