//! Why a search has reached its limit, and what the user can do about that.

use super::analysis::Site;
use super::machine::Status;
use super::runner::Setup;
use super::successors::PackedProgram;
use crate::search::{Breadth, Budget, Expansion, Outcome, Successors};
use crate::source::{Diagnostic, Span};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;

const MOST_SAMPLED_STATES: u64 = 2000;
const MOST_LINES: usize = 3;
const MOST_CONSTANTS: usize = 6;

/// Its labels and notes go below the message about the limit.
pub fn advice(setup: &Setup<'_>, outcome: &Outcome, budget: &Budget) -> Diagnostic {
    let interrupted = setup.interrupted_at.get().copied();
    let (choices, pauses) = if outcome.states > 1 { sample(setup, outcome, budget) } else { Default::default() };
    let (mut advice, total) = (Diagnostic::new(""), choices.values().sum::<u64>());
    for (span, count) in most_frequent(setup, &choices).into_iter().take(MOST_LINES) {
        advice = advice.label(span, format!("about {}% of the choices are made here", (100 * count).div_ceil(total)));
    }
    let busiest = most_frequent(setup, &pauses).first().map(|(span, _)| *span);
    if let Some(span) = busiest.or(interrupted.map(|site| setup.facts.span(site)).filter(|_| total == 0)) {
        advice = advice.label(span, "the time goes into a loop around this");
    }
    let constants = setup.facts.program.sizes.iter().take(MOST_CONSTANTS);
    let constants: Vec<String> = constants.map(|(name, value)| format!("{name}={value}")).collect();
    if !constants.is_empty() {
        advice = advice.note(format!("-D can make the program smaller; it has {}", constants.join(", ")));
    }
    advice.note("`x10mc simulate` looks for violations on random schedules, at any size")
}

fn most_frequent(setup: &Setup<'_>, counts: &BTreeMap<Site, u64>) -> Vec<(Span, u64)> {
    let mut by_span = BTreeMap::<Span, u64>::new();
    counts.iter().for_each(|(&site, count)| *by_span.entry(setup.facts.span(site)).or_default() += count);
    let mut sorted = Vec::from_iter(by_span);
    sorted.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    sorted
}

/// On random paths as deep as the search has got: how often each site is one of several choices, and
/// how often an activity has paused there. Every run takes the same paths.
fn sample(setup: &Setup<'_>, outcome: &Outcome, budget: &Budget) -> (BTreeMap<Site, u64>, BTreeMap<Site, u64>) {
    let (packed, mut random) = (PackedProgram::new(setup), ChaCha8Rng::seed_from_u64(0));
    let (mut worker, mut expansion) = (packed.worker(), Expansion::default());
    let (mut choices, mut pauses) = (BTreeMap::new(), BTreeMap::new());
    // Paths start again after the first step, which may have cost a whole run.
    let (mut start, mut state, mut depth) = (None, packed.initial(), 0);
    for _ in (0..MOST_SAMPLED_STATES.min(outcome.states)).take_while(|_| !budget.poll()) {
        expansion.clear();
        packed.expand(&mut worker, &state, Breadth::Reduced, budget, &mut expansion);
        let (count, summary) = (expansion.successors().count(), |part: &u32| &setup.store.activities.get(*part).1);
        for (choice, _) in expansion.successors() {
            match state[1..].get(choice as usize) {
                Some(part) if count > 1 => *choices.entry(summary(part).site).or_default() += 1,
                None if depth > 0 && choice as usize == state.len() - 1 => {
                    let paused = state[1..].iter().map(summary).filter(|it| it.status == Status::Paused);
                    // A joiner pauses too, with nobody beside it.
                    let looping = paused.filter(|it| !setup.facts.is_join(it.site));
                    looping.for_each(|it| *pauses.entry(it.site).or_default() += 1);
                }
                _ => {}
            }
        }
        let next = expansion.successors().nth(random.random_range(0..count.max(1))).filter(|_| depth <= outcome.depth);
        (state, depth) = match (next, &start) {
            (Some((_, next)), _) => (next.to_vec(), depth + 1),
            (None, Some(start)) => (Vec::clone(start), 1),
            (None, None) => break,
        };
        start.get_or_insert_with(|| state.clone());
    }
    (choices, pauses)
}
