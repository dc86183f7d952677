//! Looks for a schedule that fails in the same way with fewer context switches and fewer steps.
//!
//! Turns are moved, joined and dropped, first many at once and then singly. Each candidate is run,
//! and kept only if it still fails, so no argument about which steps commute is needed.

use super::Schedule;
use super::perform::{Allowance, Performance, Roles, Script, Stage, Turn, perform};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::ops::Range;

/// A reader would rather follow this many more steps than one more switch.
const STEPS_WORTH_A_SWITCH: u64 = 8;
/// The work for all candidates is a constant, and a few runs of the original.
const WORK: u64 = 400_000;
const RUNS_OF_THE_ORIGINAL: u64 = 2;
/// A run that costs more is left as it is.
const MOST_WORK_OF_A_RUN: u64 = 500_000;
const SPARE_WORK_OF_A_RUN: u64 = 256;

pub struct Minimised {
    pub schedule: Schedule,
    /// For each old ordinal, the new one, unless that activity is no longer started.
    pub ordinals: Vec<Option<u32>>,
}

/// `None` if `original` does not make a new stage fail, or costs too much.
pub fn minimise<S: Stage>(stage: impl Fn() -> S, original: &Schedule) -> Option<Minimised> {
    let (mut roles, mut allowance) = (Roles::default(), Allowance(MOST_WORK_OF_A_RUN));
    let best = perform(&mut stage(), &Script::of::<S>(original)?, &mut roles, &mut allowance)?;
    let (work_of_a_run, old_roles) = (MOST_WORK_OF_A_RUN - allowance.0, best.roles.clone());
    let allowance = Allowance(WORK + RUNS_OF_THE_ORIGINAL * work_of_a_run);
    let mut minimiser = Minimiser { stage, roles, best, work_of_a_run, allowance };
    loop {
        let before = cost(&minimiser.best);
        minimiser.edit_windows();
        minimiser.edit_turns();
        if cost(&minimiser.best) == before {
            break;
        }
    }
    let Performance { schedule, roles, .. } = minimiser.best;
    let ordinals: FxHashMap<u32, u32> = roles.into_iter().zip(0..).collect();
    Some(Minimised { schedule, ordinals: old_roles.iter().map(|role| ordinals.get(role).copied()).collect() })
}

fn cost(performance: &Performance) -> u64 {
    performance.turns.len() as u64 * STEPS_WORTH_A_SWITCH + performance.schedule.steps()
}

struct Minimiser<F> {
    stage: F,
    roles: Roles,
    best: Performance,
    work_of_a_run: u64,
    allowance: Allowance,
}

/// Gives the turns that replace those of a window.
type Edit = fn(&[Turn]) -> Vec<Turn>;

impl<S: Stage, F: Fn() -> S> Minimiser<F> {
    fn edit_windows(&mut self) {
        let mut width = self.best.turns.len();
        while width > 2 {
            for edit in [gathered_early, gathered_late, dropped] {
                let mut start = 0;
                while start + width / 2 < self.best.turns.len() && self.allowance.0 > 0 {
                    self.attempt(start..self.best.turns.len().min(start + width), edit);
                    start += width / 2;
                }
            }
            width = width.div_ceil(2);
        }
    }

    fn edit_turns(&mut self) {
        let mut at = 0;
        while at < self.best.turns.len() && self.allowance.pay(self.best.turns.len() as u64 / 16) {
            let turns = &self.best.turns;
            let next = (at + 1..turns.len()).find(|&later| turns[later].actor == turns[at].actor);
            let joins =
                next.into_iter().flat_map(|next| [last_joins_first as Edit, first_joins_last].map(|edit| (next, edit)));
            let mut edits =
                joins.chain([dropped as Edit, halved].map(|edit| (at, edit))).chain(Some((at + 1, swapped as Edit)));
            let length = turns.len();
            if !edits.any(|(last, edit)| last < length && self.attempt(at..last + 1, edit)) {
                at += 1;
            }
        }
    }

    /// Says whether the edit gave a better schedule.
    fn attempt(&mut self, window: Range<usize>, edit: Edit) -> bool {
        let turns = &self.best.turns;
        let edited = edit(&turns[window.clone()]);
        if !self.allowance.pay(window.len() as u64) || edited == turns[window.clone()] {
            return false;
        }
        let turns = [&turns[..window.start], &edited, &turns[window.end..]].concat();
        let candidate = Script { turns, ways: Cow::Borrowed(&self.best.ways), has_roles: true, unwatched_steps: 0 };
        let granted = 2 * self.work_of_a_run + SPARE_WORK_OF_A_RUN;
        let mut left = Allowance(granted);
        let performed = perform(&mut (self.stage)(), &candidate, &mut self.roles, &mut left);
        self.allowance.pay(granted - left.0 + candidate.turns.len() as u64);
        let Some(better) = performed.filter(|performed| cost(performed) < cost(&self.best)) else { return false };
        (self.best, self.work_of_a_run) = (better, granted - left.0);
        true
    }
}

/// Each actor is due all its steps at its first turn. The later turns stay, in case it is blocked.
fn gathered_early(window: &[Turn]) -> Vec<Turn> {
    let mut turns = window.to_vec();
    let mut firsts = FxHashMap::default();
    for (at, turn) in window.iter().enumerate() {
        let steps = std::mem::take(&mut turns[at].steps);
        turns[*firsts.entry(turn.actor).or_insert(at)].steps += steps;
    }
    turns
}

fn gathered_late(window: &[Turn]) -> Vec<Turn> {
    let backwards: Vec<Turn> = window.iter().rev().copied().collect();
    gathered_early(&backwards).into_iter().rev().collect()
}

fn dropped(_: &[Turn]) -> Vec<Turn> {
    Vec::new()
}

fn halved(window: &[Turn]) -> Vec<Turn> {
    window.iter().map(|&turn| Turn { steps: turn.steps.div_ceil(2), ..turn }).collect()
}

fn swapped(window: &[Turn]) -> Vec<Turn> {
    window.iter().rev().copied().collect()
}

fn last_joins_first(window: &[Turn]) -> Vec<Turn> {
    moved(window, window.len() - 1, 0)
}

fn first_joins_last(window: &[Turn]) -> Vec<Turn> {
    moved(window, 0, window.len() - 1)
}

fn moved(window: &[Turn], from: usize, to: usize) -> Vec<Turn> {
    let mut turns = window.to_vec();
    turns[to].steps += std::mem::take(&mut turns[from].steps);
    turns
}
