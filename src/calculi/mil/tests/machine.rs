use super::*;
use crate::calculi::mil::machine::{Machine, Settings};
use crate::model::{Kind, Link, Reductions};
use crate::search::{End, Limit, Options, Outcome};

fn explore_with(text: &str, rules: Rules, processors: Option<usize>, reductions: Reductions) -> Outcome {
    let options = Options { threads: Some(1), max_states: Some(200_000), ..Options::default() };
    Machine::new(&program(text), Settings { rules, processors, reductions }).explore(&options)
}

fn explore(text: &str) -> Outcome {
    explore_with(text, Rules::Repaired, None, Reductions::ALL)
}

fn kinds(outcome: &Outcome) -> Vec<Kind> {
    outcome.counterexamples.iter().map(|found| found.finding.kind).collect()
}

#[test]
fn a_stuck_instruction_names_its_rule() {
    for (code, rule, complaint) in [
        ("unlock r2", "R-unlock", "releases lock m, which it does not hold"),
        ("unlock r3", "R-unlock", "releases a value that is not a lock"),
        ("r4 := testSetLock r1", "R-tsl1", "tests lock l, which it already holds"),
        ("r4 := testSetLock 1", "R-tsl1", "tests a value that is not a lock"),
        ("fork f[m]", "R-fork", "hands over lock m, which it does not hold"),
        ("fork f", "R-fork", "applies f to 0 of its 1 locks"),
        ("r4 := f[l,l]", "R-move", "applies f to 2 of its 1 locks"),
        ("r4 := 0; if r4 = 0 jump r1", "R-branchT", "uses a value that is not code as code"),
        ("r4 := r1 + 1", "R-arith", "adds a value that is not an integer"),
        ("r4 := r3[2]", "R-load", "loads from a cell beyond the end of a tuple of length 1"),
        ("r1[1] := 0", "R-store", "stores to a value that is not a tuple of data"),
        ("unlock r1; r3[1] := 0", "R-store", "stores to a tuple without holding its lock l"),
        ("", "R-halt", "ends while holding lock l"),
    ] {
        let text = format!(
            "main () {{ l, r1 := newLock; m, r2 := newLock; r4 := testSetLock r1; r3 := malloc [int]^l; {code}; done }}
             f forall[l].() requires {{l}} {{ done }}"
        );
        let finding = explore(&text).counterexamples.pop().expect(code).finding;
        assert_eq!((finding.kind, finding.rule.as_deref()), (Kind::LockError, Some(rule)), "{code}");
        assert_eq!(finding.marks[0].text, complaint);
    }
}

#[test]
fn the_published_machine_lets_a_thread_end_with_a_lock() {
    let text = "main () { l, r1 := newLock; r2 := testSetLock r1; done }";
    assert!(explore_with(text, Rules::Published, None, Reductions::NONE).is_verified());
}

#[test]
fn values_flow_through_registers_and_tuples() {
    let text = |sum: i64| {
        format!(
            "main () {{ l, r1 := newLock; r2 := testSetLock r1; r2 := malloc [int,int]^l
               r2[1] := 40; r2[2] := 2; r3 := r2[1]; r4 := r2[2]; r3 := r3 + r4; r4 := {sum}
               if r3 = r4 jump release; done }}
             release () {{ unlock r1; done }}"
        )
    };
    assert!(explore(&text(42)).is_verified());
    assert_eq!(kinds(&explore(&text(41))), [Kind::LockError]);
}

#[test]
fn a_deadlock_says_who_waits_for_whom() {
    let found = explore(PHILOSOPHERS).counterexamples.remove(0);
    let waits: Vec<_> = found
        .finding
        .waits
        .iter()
        .map(|wait| format!("{} {} {:?}", wait.activity, wait.reason, wait.blockers))
        .collect();
    assert_eq!(waits.len(), 3);
    assert!(waits.contains(&r#"hungry#3 holds f3 and keeps testing f1 ["hungry#1"]"#.to_owned()), "{waits:?}");
    assert!(found.trace.iter().all(|step| step.rule.is_some() && step.span.is_some()));
    assert!(found.trace.iter().any(|step| step.links == [Link::Spawns("hungry#3".to_owned())]));
}

#[test]
fn taking_a_lock_follows_its_release() {
    let text = "main () { l, r1 := newLock; r2 := testSetLock r1; unlock r1; r2 := testSetLock r1; done }";
    let links: Vec<_> = explore(text).counterexamples.remove(0).trace.into_iter().flat_map(|step| step.links).collect();
    assert_eq!(links, [Link::Arrives("l, release 1".to_owned()), Link::Passes("l, release 1".to_owned())]);
}

/// `main` holds one lock and a thread in the pool the other. Each runs `retry` when its test fails.
fn crossed(retry: &str) -> String {
    format!(
        "main () {{ a, r1 := newLock; b, r2 := newLock; r3 := testSetLock r1; r3 := testSetLock r2; r5 := 0
           fork wait[a]; r3 := r1; r1 := r2; r2 := r3; jump wait[b] }}
         wait forall[l].() requires {{l}} {{ r3 := testSetLock r2; if r3 = 0 jump leave; {retry}; jump wait[l] }}
         leave () {{ unlock r2; jump quit }}
         quit () {{ unlock r1; done }}"
    )
}

#[test]
fn a_thread_that_never_gets_a_processor_can_be_deadlocked() {
    let found = explore_with(&crossed(""), Rules::Repaired, Some(1), Reductions::NONE).counterexamples.remove(0);
    assert!(
        found.finding.waits.iter().any(|wait| wait.reason == "is in the pool, holds a and keeps testing b"),
        "{found:?}"
    );
}

#[test]
fn a_wait_may_do_other_things_between_its_tests() {
    for retry in ["r5 := r5 + 1", "r6 := malloc [int]^l", "n, r6 := newLock; r7 := testSetLock r6; unlock r6"] {
        for reductions in [Reductions::NONE, Reductions::ALL] {
            assert_eq!(
                kinds(&explore_with(&crossed(retry), Rules::Repaired, None, reductions)),
                [Kind::Deadlock],
                "{retry}"
            );
        }
    }
}

#[test]
fn a_wait_that_gives_up_is_no_deadlock() {
    assert!(explore(&crossed("r5 := r5 + 1; if r5 = 5 jump quit")).is_verified());
}

#[test]
fn a_wait_too_long_to_follow_is_not_called_verified() {
    let text = crossed("").replace("fork wait[a]", "fork count[a]")
        + "count forall[l].() requires {l} { r5 := r5 + 1; if r5 = 5000 jump wait[l]; jump count[l] }";
    let outcome = explore_with(&text, Rules::Repaired, Some(1), Reductions::ALL);
    assert_eq!((outcome.end, outcome.counterexamples.len()), (End::Limit(Limit::Model), 0));
}

#[test]
fn loops_that_leave_garbage_are_finite() {
    let leaks_locks = "main () { l, r1 := newLock; r2 := testSetLock r1; r3 := malloc [int]^l; jump main }";
    assert!(explore_with(leaks_locks, Rules::Repaired, None, Reductions::NONE).is_verified());
}

#[test]
fn growth_without_end_is_inconclusive() {
    let forks = "main () { fork idle; jump main } idle () { jump idle }";
    let list = "main () { l, r1 := newLock; r2 := testSetLock r1; jump grow[l] }
        grow forall[l].() { r2 := malloc [int]^l; r2[1] := r1; r1 := r2; jump grow[l] }";
    for text in [forks, list] {
        assert_eq!(explore_with(text, Rules::Repaired, Some(1), Reductions::ALL).end, End::Limit(Limit::Model));
    }
}

#[test]
fn reductions_shrink_a_table_of_like_philosophers() {
    let text = include_str!("../../../../models/mil/philosophers-ordered.mil")
        .replace("r1 := r4; r2 := r5; fork hungry[f2,f3]", "fork hungry[f1,f2]");
    let states = |list: &str| explore_with(&text, Rules::Repaired, None, list.parse().unwrap()).states;
    let plain = states("none");
    for list in ["merge", "symmetry", "dead"] {
        assert!((states("all")..plain).contains(&states(list)), "{list}");
    }
}
