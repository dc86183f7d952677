//! Who knows of an access must survive in a stored state, and in a step that is remembered.

use super::shows;
use crate::model::Kind::DataRace;

const CLOCK: &str = "val c = Clock.make();";

#[test]
fn a_resume_does_not_cover_what_follows_it() {
    shows(&[DataRace], &format!("{CLOCK} async clocked(c) {{ o.y = 1; c.resume(); o.x = 1; }} c.advance(); o.x = 2;"));
}

#[test]
fn a_member_that_is_behind_learns_what_the_phase_knew() {
    let late = "async clocked(c) { c.resume(); atomic o.y++; c.advance(); o.x = 2; }";
    shows(&[], &format!("{CLOCK} {late} o.x = 1; c.advance(); atomic o.y++;"));
}

#[test]
fn the_next_phase_remembers_a_member_that_left_early() {
    let early = "async clocked(c) { c.resume(); o.x = 1; }";
    shows(&[], &format!("{CLOCK} {early} atomic o.y++; c.advance(); c.advance(); o.x = 2;"));
}

#[test]
fn a_waiter_knows_what_it_did_after_its_resume() {
    shows(&[], &format!("{CLOCK} async clocked(c) {{ c.resume(); o.x = 1; c.advance(); o.x = 2; }} atomic o.y++;"));
}

#[test]
fn a_block_that_pauses_still_orders_its_accesses() {
    shows(&[], "async atomic { var i:Long = 0; while (i < 60000) i++; o.x = i; } atomic o.x = 2;");
}

#[test]
fn a_record_goes_when_the_last_that_does_not_know_of_it_ends() {
    shows(&[], "async atomic o.y = 1; o.x = 1; async atomic o.y = 2; atomic o.y = 3;");
}

#[test]
fn objects_that_look_alike_are_numbered_anew_after_each_step() {
    shows(&[], "for (i in 1..2) { val own = new Box(); async { atomic o.y = own.x++ + i; atomic o.y = own.x++; } }");
}

#[test]
fn a_write_is_remembered_beside_a_later_read() {
    shows(&[DataRace], "async { o.x = 1; val seen = o.x; atomic o.on = seen > 0; } atomic o.y = o.x;");
}

#[test]
fn like_groups_of_records_keep_a_step_out_of_the_cache() {
    let text = "class Node { var a:Long; var b:Long; def add(k:Long) { atomic a += k; } } val q = new Node();
        finish {
            async { q.add(-q.b); at (Place(1)) async q.add(1); }
            async at (Place(1)) at (here) q.add(1);
            async q.add(1);
            async { at (Place(1)) q.add(2); at (here) async at (Place(1)) async q.add(1); q.add(2); }
        }";
    let settings = crate::vm::Settings { audit: true, ..super::settings("merge,dead,cache") };
    let script = super::Script::new(text);
    let outcome = crate::vm::explore(&script.program, &script.sources, &settings, &super::every_violation());
    assert_eq!(outcome.end, crate::search::End::Complete);
}
