//! The search on small hand-made models, with no language involved.

use super::*;
use crate::model::{Finding, Kind, Step};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// Counters that each step up to `top`, or around for ever if `wraps`.
#[derive(Clone, Default)]
struct Grid {
    counters: usize,
    top: u32,
    wraps: bool,
    bad: Vec<(Kind, Vec<u32>)>,
    panics_at: Option<Vec<u32>>,
    prefers_first: bool,
}

impl Model for Grid {
    type State = Vec<u32>;
    type Action = usize;

    fn initial(&self) -> Vec<u32> {
        vec![0; self.counters]
    }

    fn actions(&self, state: &Vec<u32>) -> Vec<usize> {
        assert!(self.panics_at.as_ref() != Some(state), "as planned");
        (0..self.counters).filter(|&counter| self.wraps || state[counter] < self.top).collect()
    }

    fn apply(&self, state: &Vec<u32>, &counter: &usize) -> Vec<u32> {
        let mut next = state.clone();
        next[counter] = if next[counter] == self.top { 0 } else { next[counter] + 1 };
        next
    }

    fn findings(&self, state: &Vec<u32>, _: &[usize]) -> Vec<Finding> {
        self.bad.iter().filter(|(_, bad)| bad == state).map(|(kind, _)| Finding::new(*kind, "bad")).collect()
    }

    fn describe(&self, _: &Vec<u32>, counter: &usize) -> Step {
        Step::new(counter.to_string(), "counts")
    }

    fn ample(&self, _: &Vec<u32>, _: &[usize]) -> Option<Vec<usize>> {
        self.prefers_first.then(|| vec![0])
    }
}

fn grid(counters: usize, top: u32) -> Grid {
    Grid { counters, top, ..Grid::default() }
}

fn on_threads(threads: usize) -> Options {
    Options { threads: Some(threads), ..Options::default() }
}

fn movers(outcome: &Outcome, nth: usize) -> String {
    outcome.counterexamples[nth].trace.iter().map(|step| step.activity.as_str()).collect()
}

#[test]
fn counts_are_exact_at_every_thread_count() {
    for threads in [1, 2, 8] {
        let outcome = explore(&grid(4, 9), &on_threads(threads));
        assert!(outcome.is_verified());
        assert_eq!((outcome.states, outcome.transitions, outcome.depth), (10_000, 36_000, 36));
    }
}

#[test]
fn the_trace_is_the_first_of_the_shortest() {
    let bad = vec![
        (Kind::Assertion, vec![9, 9, 9, 0]),
        (Kind::Assertion, vec![0, 6, 5, 4]),
        (Kind::Assertion, vec![3, 4, 4, 4]),
    ];
    for threads in [1, 2, 8] {
        let outcome = explore(&Grid { bad: bad.clone(), ..grid(4, 9) }, &on_threads(threads));
        assert_eq!(outcome.end, End::Violation);
        assert_eq!(movers(&outcome, 0), "000111122223333");
    }
}

#[test]
fn a_violation_too_deep_for_the_levels_is_found_by_a_dive() {
    let model = Grid { bad: vec![(Kind::Assertion, vec![9; 12])], ..grid(12, 9) };
    let [one, two] =
        [1, 2].map(|threads| explore(&model, &Options { max_states: Some(2_000_000), ..on_threads(threads) }));
    assert_eq!((&one.end, one.counterexamples[0].trace.len()), (&End::Violation, 108));
    assert_eq!(one.counterexamples, two.counterexamples);
}

#[test]
fn keep_going_finds_each_violation_that_is_not_ignored() {
    let bad = vec![(Kind::Deadlock, vec![0, 1]), (Kind::Assertion, vec![2, 1]), (Kind::ExitCode, vec![1, 1])];
    let options = Options { keep_going: true, ignore: vec![Kind::ExitCode], ..Options::default() };
    let outcome = explore(&Grid { bad, ..grid(2, 3) }, &options);
    assert_eq!((&outcome.end, outcome.counterexamples.len()), (&End::Complete, 2));
    assert_eq!((movers(&outcome, 0), movers(&outcome, 1)), ("001".into(), "1".into()));
}

#[test]
fn no_limit_looks_like_success() {
    let interrupted = Options::default();
    interrupted.monitor.interrupt.store(true, Relaxed);
    for (options, limit) in [
        (Options { max_states: Some(100), ..Options::default() }, Limit::States),
        (Options { max_memory: Some(1), ..Options::default() }, Limit::Memory),
        (Options { timeout: Some(Duration::from_millis(10)), ..Options::default() }, Limit::Time),
        (interrupted, Limit::Interrupt),
    ] {
        assert_eq!(explore(&grid(3, u32::MAX), &options).end, End::Limit(limit));
    }
}

#[test]
fn a_space_that_just_fits_is_complete() {
    let with_room_for = |states| explore(&grid(2, 3), &Options { max_states: Some(states), ..Options::default() });
    assert!(with_room_for(16).is_verified());
    assert_eq!(with_room_for(15).end, End::Limit(Limit::States));
}

#[test]
fn a_panic_in_one_worker_ends_the_search() {
    let outcome = explore(&Grid { panics_at: Some(vec![5; 4]), ..grid(4, 9) }, &on_threads(8));
    assert_eq!(outcome.end, End::Failed("the model panicked: as planned".into()));
}

#[test]
fn no_step_is_put_off_around_a_cycle() {
    let model = Grid { wraps: true, prefers_first: true, bad: vec![(Kind::Assertion, vec![2, 1])], ..grid(2, 2) };
    assert_eq!(movers(&explore(&model, &Options::default()), 0), "001");
}

#[test]
fn the_state_graph_keeps_the_nearest_states() {
    let graph_of =
        |most| explore(&grid(2, 2), &Options { graph_states: Some(most), ..Options::default() }).graph.unwrap();
    let (whole, part) = (graph_of(9), graph_of(3));
    assert_eq!((whole.graph.node_count(), whole.graph.edge_count(), whole.truncated), (9, 12, false));
    assert_eq!(whole.graph.node_weights().filter(|node| node.is_final).count(), 1);
    assert_eq!((part.graph.node_count(), part.graph.edge_count(), part.truncated), (3, 2, true));
}
