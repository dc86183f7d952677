//! A leap as the only successor of a state, or the fault that a long run has come to or near.

use crate::search::{Budget, Expansion};
use crate::vm::leap::{EVEN_WANDERS, LEAP, Reach, Survey, Surveyed, fault_among, wander};
use crate::vm::machine::{Halt, Presence, Status};
use crate::vm::runner::{Runner, Setup};

/// A schedule costs the more, the more threads there are.
const THREADS_IN_ALL_SCHEDULES: usize = 50_000;
const MOST_SCHEDULES_OF_A_CROWD: usize = 500;
const REACH_IN_A_CROWD: Reach = Reach { rounds: None, choices: 48, fuel: 100_000 };

/// Whether `state` has one activity, which is about to go on and has no records.
#[inline]
pub fn may_start_at(setup: &Setup<'_>, state: &[u32]) -> bool {
    let &[shared, only] = state else { return false };
    let activity = &setup.store.activities.get(only).1;
    setup.settings.reductions.once
        && activity.status == Status::Paused
        && !activity.holds_lock
        && activity.presence == Presence::Needed
        && activity.records.is_empty()
        && setup.store.shared.get(shared).1.groups.is_empty()
}

/// Says whether nothing else is needed from `state`.
#[inline(never)]
pub fn expand(runner: &mut Runner<'_>, state: &[u32], budget: &Budget, out: &mut Expansion) -> bool {
    let Surveyed { survey, mut result, .. } = runner.survey(state, budget);
    if let (Survey::Proved(leap) | Survey::Met(leap), None) = (&survey, &result) {
        runner.thaw(state);
        result = Some(leap.run(&mut runner.machine, budget));
    }
    if budget.spent().is_some() {
        runner.note_interruption();
        return true;
    }
    match (survey, result) {
        (Survey::Proved(_), Some(Ok(()))) => {
            runner.setup.keep_assumptions(&runner.machine);
            out.push(LEAP, |words| runner.freeze(words));
            true
        }
        (Survey::Met(_), Some(Err(Halt::Obstacle(obstacle)))) => {
            out.obstacles.push(obstacle);
            true
        }
        (Survey::Met(_), Some(Ok(()))) => report(runner, LEAP, Ok(runner.machine.step.failures.is_empty()), out),
        _ if runner.setup.stops_at.is_empty() => false,
        (Survey::Conflict(reach), _) => try_schedules(runner, state, (EVEN_WANDERS, reach), budget, out),
        (Survey::Crowd(threads), _) => {
            let count = (THREADS_IN_ALL_SCHEDULES / threads).min(MOST_SCHEDULES_OF_A_CROWD) as u32;
            let to_the_end = Reach { choices: 16 * threads as u64, ..REACH_IN_A_CROWD };
            try_schedules(runner, state, (2 * EVEN_WANDERS, to_the_end), budget, out)
                || try_schedules(runner, state, (count, REACH_IN_A_CROWD), budget, out)
        }
        _ => false,
    }
}

fn try_schedules(
    runner: &mut Runner<'_>,
    state: &[u32],
    (count, reach): (u32, Reach),
    budget: &Budget,
    out: &mut Expansion,
) -> bool {
    (LEAP + 1..=LEAP + count).any(|choice| {
        runner.thaw(state);
        let result = wander(&mut runner.machine, choice.into(), reach, budget);
        report(runner, choice, result, out)
    })
}

/// Adds what the machine has met, if the search stops at that, and says whether it does. `result` says
/// whether nobody can move.
fn report(runner: &Runner<'_>, choice: u32, result: Result<bool, Halt>, out: &mut Expansion) -> bool {
    let Some(fault) = fault_among(&runner.setup.stops_at, &runner.machine, result) else { return false };
    runner.setup.keep_assumptions(&runner.machine);
    out.faults.push((fault, Some(choice)));
    true
}
