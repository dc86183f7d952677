//! What is left to do when a search has reached a limit: advice, and a few random schedules.

use super::advice::advice;
use super::runner::Setup;
use super::simulation::simulate;
use crate::schedule::Sampling;
use crate::search::{Budget, End, Limit, Options, Outcome};
use std::time::Duration;

/// This fraction of the time is kept from the search.
const SHARE_DIVISOR: u32 = 20;
/// Without a timeout, only a program with very long steps needs this bound.
const LONGEST_SHARE: Duration = Duration::from_secs(10);
const STATES_FOR_A_RUN: u64 = 256;
const MOST_RUNS: u64 = 1000;

/// The options of the search itself.
pub fn leaving_a_share(options: &Options) -> Options {
    let timeout = options.timeout.map(|all| if options.cluster.is_none() { all - all / SHARE_DIVISOR } else { all });
    Options { timeout, ..options.clone() }
}

/// `options` are the user's.
pub fn try_last_resorts(setup: &Setup<'_>, options: &Options, outcome: &mut Outcome) {
    let End::Limit(limit @ (Limit::States | Limit::Memory | Limit::Time)) = outcome.end else { return };
    if options.cluster.is_some() || !outcome.counterexamples.is_empty() {
        return;
    }
    let half_share = options.timeout.map_or(LONGEST_SHARE, |all| all / SHARE_DIVISOR) / 2;
    // The search has let go of its states, but the process may still hold their memory.
    let max_memory = Budget::new(options).overtime().max_memory();
    let options = Options { timeout: Some(half_share), max_memory, ..options.clone() };
    let mut advice = advice(setup, outcome, &Budget::new(&options));

    let runs = if limit == Limit::States { MOST_RUNS.min(outcome.states / STATES_FOR_A_RUN) } else { MOST_RUNS };
    // A search with checkpoints has not given up.
    if runs > 0 && options.most_results.is_none() && options.checkpoints.is_none() {
        let max_steps = if limit == Limit::States { outcome.states } else { u64::from(u32::MAX) };
        let sampling = Sampling { seed: 0, runs, depth: 3, max_steps };
        let sampled = simulate(setup.facts, setup.sources, setup.settings, sampling, &options).outcome;
        outcome.counterexamples = sampled.counterexamples;
        match outcome.counterexamples.is_empty() {
            true => advice.notes.insert(0, "a few random schedules were tried too, and showed nothing".into()),
            false if options.keep_going => {}
            false => outcome.end = End::Violation,
        }
    }
    outcome.advice = Some(advice);
}
