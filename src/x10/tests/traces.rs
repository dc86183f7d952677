//! What counterexamples say.

use super::Script;
use crate::model::Counterexample;
use crate::search::Options;

fn counterexample(text: &str) -> Counterexample {
    Script::new(text).explore("all", &Options::default()).counterexamples.remove(0)
}

fn story(found: &Counterexample) -> Vec<String> {
    found.trace.iter().map(|step| format!("{} {}", step.activity, step.action)).collect()
}

#[test]
fn a_race_shows_both_accesses_and_little_else() {
    let found = counterexample("val a = new Rail[Long](1002);\nfinish for (i in 1..1000) async a(i) = a(i + 1) + 5;");
    let expected = [
        "main starts async@2[1]",
        "main starts async@2[2]",
        "async@2[1] reads a(2) = 0",
        "async@2[2] reads a(3) = 0",
        "async@2[2] writes a(2) = 5",
    ];
    assert_eq!(story(&found), expected);
    assert_eq!(found.finding.marks.iter().map(|mark| mark.step).collect::<Vec<_>>(), [Some(2), Some(4)]);
}

#[test]
fn a_deadlock_says_who_waits_for_whom() {
    let found = counterexample("val c = Clock.make();\nfinish async clocked(c) c.advance();");
    let waits: Vec<_> = found
        .finding
        .waits
        .iter()
        .map(|wait| format!("{} {}: {}", wait.activity, wait.reason, wait.blockers.join(" ")))
        .collect();
    assert_eq!(
        waits,
        ["main waits for the activities of this finish: async@2", "async@2 waits for clock c to leave phase 1: main"]
    );
}

#[test]
fn a_livelock_is_a_path_and_a_loop() {
    let found = counterexample(
        "val on = new Rail[Boolean](1);\nasync { var seen:Boolean = false; while (!seen) atomic seen = on(0); }\nwhen (on(0)) {}",
    );
    assert_eq!(story(&found)[found.loop_start.unwrap()..], ["async@2 runs an atomic block: reads on(0) = false"]);
}

#[test]
fn every_thread_count_gives_the_same_counts_and_traces() {
    let script = Script::new(
        "val x = new Rail[Long](1);
        finish for (id in 0..3) async for (k in 1..3) atomic x(0) = (x(0) * 31 + id + 1) % 211;
        assert x(0) != 7;",
    );
    let run = |threads| {
        let outcome =
            script.explore("all", &Options { threads: Some(threads), keep_going: true, ..Options::default() });
        (outcome.states, outcome.transitions, outcome.counterexamples)
    };
    let expected = run(1);
    assert_eq!(expected.2.len(), 1);
    for threads in [2, 8, 2, 8] {
        assert_eq!(run(threads), expected);
    }
}

#[test]
fn a_guard_waits_for_whoever_made_it_false() {
    let found = counterexample(
        "val taken = new Rail[Boolean](2);
        for (i in 0..1) async { when (!taken(i)) taken(i) = true; when (!taken(1 - i)) {} atomic taken(i) = false; }",
    );
    let blockers: Vec<_> =
        found.finding.waits.iter().map(|wait| (wait.activity.as_str(), wait.blockers.join(" "))).collect();
    assert_eq!(blockers, [("async@2[0]", "async@2[1]".into()), ("async@2[1]", "async@2[0]".into())]);
}

#[test]
fn a_loop_without_a_choice_is_shown_once() {
    let lone_poller = "var count:Long = 0;\nfinish async atomic count = 2;\nvar seen:Boolean = false;\nwhile (!seen) atomic seen = count == 1;";
    let found = counterexample(lone_poller);
    assert_eq!(story(&found)[found.loop_start.unwrap()..], ["main runs an atomic block: reads count = 2"]);
}
