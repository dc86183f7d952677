//! What must hold between the search of a [`Concurrent`] model and its single executions.

use super::models::{Concurrent, polish, replay, simulate};
use super::{Sampling, Saved, Schedule};
use crate::search::{Budget, End, Limit, Options, explore};
use crate::source::SourceMap;

/// Says whether the model was small enough to be checked.
pub fn check<M: Concurrent>(model: &M, text: &str) -> bool {
    let mut sources = SourceMap::default();
    sources.add("program", text);
    let options = Options { threads: Some(1), keep_going: true, max_states: Some(2000), ..Options::default() };
    let mut whole = explore(model, &options);
    if whole.end != End::Complete {
        return false;
    }
    polish(model, &sources, &mut whole, &Budget::unlimited());
    let sampled = simulate(model, &sources, Sampling { seed: 1, runs: 20, depth: 3, max_steps: 300 }, &options).outcome;
    assert!(matches!(sampled.end, End::Violation | End::Limit(Limit::Model)), "{:?} in\n{text}", sampled.end);
    for found in whole.counterexamples.iter().chain(&sampled.counterexamples) {
        let kind = found.finding.kind;
        assert!(whole.counterexamples.iter().any(|real| real.finding.kind == kind), "a false {kind:?} in\n{text}");
        let saved = Saved { kind, schedule: Schedule::of(&found.schedule), lead_in: None };
        assert!(replay(model, &sources, &saved, &Budget::unlimited()).contains(found), "{found:#?} in\n{text}");
    }
    true
}
