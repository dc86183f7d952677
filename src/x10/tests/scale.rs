//! What the reductions save, in states.

use super::{Script, kinds};
use crate::model::Kind;
use crate::search::{End, Options};

fn states(reductions: &str, text: &str) -> u64 {
    let outcome = Script::new(text).explore(reductions, &Options { max_states: Some(200_000), ..Options::default() });
    assert!(outcome.is_verified(), "{:?}", outcome.end);
    outcome.states
}

#[test]
fn clocked_phases_need_one_schedule() {
    let text = "val a = new Rail[Long](502);
        clocked finish for (i in 1..500) clocked async for (t in 1..3) {
            val v = a(i - 1) + a(i + 1); Clock.advanceAll(); a(i) = v + 1; Clock.advanceAll();
        }";
    assert_eq!(states("merge", text), 2);
}

#[test]
fn commuting_updates_need_one_order() {
    let text = "val sum = new Rail[Long](1); finish for (i in 1..8) async atomic sum(0) += i; assert sum(0) == 36;";
    assert_eq!((states("merge,dead", text), states("por,dead", text)), (256 + 2, 9 + 2));
}

#[test]
fn initialising_a_static_in_a_guard_costs_no_states() {
    let text = |first| {
        format!(
            "class S {{ static val c = new Cell[Long](0); }} val sum = new Rail[Long](1); {first}
            async when (S.c.value == 1) {{}} async atomic S.c.value = 1; for (i in 1..8) async atomic sum(0) += i;"
        )
    };
    assert_eq!(states("por,dead", &text("")), states("por,dead", &text("val early = S.c;")));
}

#[test]
fn like_activities_are_counted_and_not_told_apart() {
    let text = "val x = new Rail[Long](1, 1);
        finish for (i in 1..8) async { atomic x(0) *= 2; atomic x(0) *= 2; Console.OUT.println(\"done: \" + i); }
        assert x(0) == 65536;";
    assert_eq!((states("merge,dead", text), states("merge,dead,symmetry", text)), (511 + 2, 45 + 2));
}

#[test]
fn garbage_and_the_order_of_allocation_make_no_states() {
    let text = "class Node { var next:Node; } val head = new Node();
        finish for (i in 1..4) async { val n = new Node(); atomic { n.next = head.next; head.next = n; } }
        assert head.next != null;";
    // One for each length of the list.
    assert_eq!(states("merge,dead", text), 5 + 2);
}

#[test]
fn irreducible_states_are_counted_exactly() {
    let text = "val x = new Rail[Long](1);
        finish for (id in 0..2) async for (k in 1..4) atomic x(0) = (x(0) * 31 + id + 1) % 101;
        assert x(0) < 101;";
    let mut pairs = std::collections::HashSet::from([([0; 3], 0)]);
    let mut pending = vec![([0; 3], 0)];
    while let Some((progress, x)) = pending.pop() {
        for id in (0..3).filter(|&id| progress[id] < 4) {
            let mut next = (progress, (x * 31 + id + 1) % 101);
            next.0[id] += 1;
            pending.extend(pairs.insert(next).then_some(next));
        }
    }
    // Beside the pairs, there are the states before `main` starts and after it ends.
    assert_eq!(states("all", text), pairs.len() as u64 + 2);
}

#[test]
fn a_release_that_others_only_wait_for_needs_no_choice() {
    let text = "val taken = new Rail[Boolean](1); val a = new Rail[Long](9);
        finish {
            taken(0) = true;
            async { atomic taken(0) = false; }
            for (i in 1..8) async { when (!taken(0)) {} atomic a(i) = 1; }
        }";
    assert_eq!(states("por,dead", text), 18 + 2);
}

#[test]
fn a_search_that_rests_from_por_still_finds_traces_and_livelocks() {
    let mixing = "val x = new Rail[Long](5);
        finish for (id in 1..4) async { for (k in 1..3) atomic x(0) = (x(0) * 31 + id) % 1009; if (id == 1) atomic x(1) = 1; }";
    let explore = |then: &str, reductions: &str| {
        Script::new(&format!("{mixing} {then}"))
            .explore(reductions, &Options { keep_going: true, ..Options::default() })
    };
    assert!(explore("", "all").is_verified());
    for (then, kind) in [("assert x(0) != 77;", Kind::Assertion), ("while (x(0) == 77) { }", Kind::Livelock)] {
        let outcome = explore(then, "all");
        assert_eq!((&outcome.end, kinds(&outcome)), (&End::Complete, [kind].into()));
        assert!(outcome.transitions > 1 << 17 && !outcome.counterexamples[0].trace.is_empty());
    }
}

#[test]
fn a_long_computation_is_not_done_again_for_each_order_of_other_steps() {
    let text = "val x = new Rail[Long](2);
        finish { async { var sum:Long = 0; for (i in 1..400000) sum += i; atomic x(1) = sum; }
            for (id in 1..3) async for (k in 1..2) atomic x(0) = x(0) * 5 + id; }";
    assert!(states("por,dead,cache", text) < 500);
}
