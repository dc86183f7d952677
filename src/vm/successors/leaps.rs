//! A leap as the only successor of a state, or the fault that a long run has come to or near.

use crate::model::Kind;
use crate::search::{Budget, Expansion, Fault};
use crate::vm::leap::{LEAP, Survey, Surveyed, wander};
use crate::vm::machine::{Halt, Status};
use crate::vm::runner::{Runner, Setup};

const WANDERS_AFTER_A_CONFLICT: u32 = 4;

/// Whether `state` has one activity, which is about to go on and has no records.
#[inline]
pub fn may_start_at(setup: &Setup<'_>, state: &[u32]) -> bool {
    let &[shared, only] = state else { return false };
    let activity = &setup.store.activities.get(only).1;
    setup.settings.reductions.once
        && activity.status == Status::Paused
        && !activity.holds_lock
        && activity.records.is_empty()
        && setup.store.shared.get(shared).1.groups.is_empty()
}

/// Says whether nothing else is needed from `state`.
#[inline(never)]
pub fn expand(runner: &mut Runner<'_>, state: &[u32], budget: &Budget, out: &mut Expansion) -> bool {
    let Surveyed { survey, mut result, .. } = runner.survey(state, budget);
    let stops_early = !runner.setup.stops_at.is_empty();
    if let (Survey::Proved(leap), None, _) | (Survey::Met(leap), None, true) = (&survey, &result, stops_early) {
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
        (Survey::Met(_), Some(Err(Halt::Obstacle(obstacle)))) if stops_early => {
            out.obstacles.push(obstacle);
            true
        }
        (Survey::Met(_), Some(Ok(()))) => report(runner, LEAP, Ok(runner.machine.step.failures.is_empty()), out),
        (Survey::Conflict(reach), _) if stops_early => (LEAP + 1..=LEAP + WANDERS_AFTER_A_CONFLICT).any(|choice| {
            runner.thaw(state);
            let result = wander(&mut runner.machine, choice.into(), reach, budget);
            report(runner, choice, result, out)
        }),
        _ => false,
    }
}

/// Adds what the machine has met, if the search stops at that, and says whether it does. `result` says
/// whether nobody can move.
fn report(runner: &Runner<'_>, choice: u32, result: Result<bool, Halt>, out: &mut Expansion) -> bool {
    let (machine, facts) = (&runner.machine, runner.setup.facts);
    let last = match result {
        Ok(true) => machine.final_fault(),
        Err(Halt::Race(site, _)) => Some(Fault::new(Kind::DataRace, vec![facts.span(site)])),
        _ => None,
    };
    let mut faults = machine.step.failures.iter().map(|failure| failure.fault(facts)).chain(last);
    let Some(fault) = faults.find(|fault| runner.setup.stops_at.contains(&fault.kind)) else { return false };
    runner.setup.keep_assumptions(machine);
    out.faults.push((fault, Some(choice)));
    true
}
