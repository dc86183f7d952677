//! `--audit`: tests what the reductions claimed about a state that has just been expanded.
//!
//! Each test runs steps again from that state, on a whole machine, so none needs an unreduced search.

mod leaps;
mod steps;
mod stubborn;
mod trial;

use super::Worker;
use super::lineup::Lineup;
use crate::search::{Budget, Expansion, Obstacle};
use crate::source::Diagnostic;
use crate::vm::runner::{Runner, Setup};

/// A breach names the claim.
type Upheld = Result<(), Diagnostic>;

/// `out` is what `worker` has just made of `state`.
#[cold]
pub fn breach(worker: &mut Worker<'_>, state: &[u32], budget: &Budget, out: &Expansion) -> Option<Obstacle> {
    let Worker { runner, lineup, moves, selector, .. } = worker;
    if budget.poll() {
        return None;
    }
    let only_resumes = out.is_partial && lineup.has_paused;
    let claims = (out.is_partial && !only_resumes).then(|| selector.claims(lineup, moves, runner, state, budget));
    let taken = (0..if only_resumes { 0 } else { lineup.movers.len() })
        .filter(|&mover| claims.as_ref().is_none_or(|claims| claims.includes[mover]));
    let expanded = Expanded { setup: runner.setup, state, lineup, taken: &taken.collect::<Vec<_>>(), budget };
    let upheld = expanded.audit_steps(out).and_then(|()| claims.map_or(Ok(()), |claims| expanded.audit_set(&claims)));
    // A step that was cut short proves nothing.
    upheld.err().filter(|_| budget.spent().is_none()).map(Obstacle::Breach)
}

/// `out` has the leap from `state`, or a fault.
#[cold]
pub fn leap_breach(runner: &mut Runner<'_>, state: &[u32], budget: &Budget, out: &Expansion) -> Option<Obstacle> {
    leaps::audit_leap(runner, state, budget, out).err().filter(|_| budget.spent().is_none()).map(Obstacle::Breach)
}

struct Expanded<'s, 'a> {
    setup: &'a Setup<'a>,
    state: &'s [u32],
    lineup: &'s Lineup<'a>,
    /// The movers whose steps were taken or found disabled.
    taken: &'s [usize],
    budget: &'s Budget,
}

impl Expanded<'_, '_> {
    /// `choices` are the positions of the activities whose steps the claim is about.
    fn require(&self, holds: bool, claim: &str, choices: &[u32]) -> Upheld {
        if holds {
            return Ok(());
        }
        let Setup { store, facts, sources, .. } = self.setup;
        let place = |&part: &u32| {
            let span = facts.span(store.activities.get(part).1.site);
            format!("{}:{}", sources.file(span.file).name, sources.line_and_column(span).0)
        };
        let parts = choices.iter().filter_map(|&choice| self.state.get(1 + choice as usize));
        let places: Vec<String> = parts.map(place).collect();
        Err(Diagnostic::new(match places.is_empty() {
            true => format!("{claim} (when paused activities go on)"),
            false => format!("{claim} (at {})", places.join(" and ")),
        }))
    }
}
