//! Holds a leap against random schedules, which know nothing of the witness.

use super::Upheld;
use crate::search::{Budget, Expansion};
use crate::source::Diagnostic;
use crate::vm::leap::{LEAP, Reach, Until, wander};
use crate::vm::machine::{Halt, Machine};
use crate::vm::runner::Runner;
use crate::vm::state::{Detail, likeness};

const SCHEDULES: u64 = 8;
/// A longer schedule is tested only so far.
const MOST_CHOICES: u64 = 1_000_000;
const MOST_FUEL: u64 = 100_000_000;

pub fn audit_leap(runner: &mut Runner<'_>, state: &[u32], budget: &Budget, out: &Expansion) -> Upheld {
    let Some((LEAP, next)) = out.successors().next() else { return Ok(()) };
    let Some(leap) = runner.find_leap(state, budget) else { return Ok(()) };
    let rounds = match leap.until {
        // There is no other schedule.
        Until::Pause(_) => return Ok(()),
        Until::Round(last) => Some(last),
        Until::End => None,
    };
    runner.thaw(next);
    let expected = values(&mut runner.machine);
    for seed in 0..SCHEDULES {
        runner.thaw(state);
        let result =
            wander(&mut runner.machine, seed, Reach { rounds, choices: MOST_CHOICES, fuel: MOST_FUEL }, budget);
        if matches!(result, Ok(true)) && runner.machine.activities.count() > 0 && runner.machine.may_end() {
            runner.machine.end_program();
        }
        let has_arrived =
            runner.machine.watch.rounds.map_or(runner.machine.activities.count() == 0, |it| Some(it.ended) == rounds);
        let claim = match result {
            _ if !runner.machine.step.failures.is_empty() => "no schedule fails where one has not",
            Err(Halt::Race(..)) => "no schedule has a race",
            Ok(true) if !has_arrived => "no schedule deadlocks",
            Err(Halt::Obstacle(_)) => "no schedule meets what is not modelled",
            Ok(_) if has_arrived && !runner.machine.step.has_offered && values(&mut runner.machine) != expected => {
                "every schedule ends in the same state"
            }
            _ => continue,
        };
        return Err(Diagnostic::new(format!("once: {claim}")));
    }
    Ok(())
}

fn values(machine: &mut Machine<'_>) -> Vec<u8> {
    let order: Vec<_> = machine.activities.ids().collect();
    likeness(machine, &order, Detail::Values)
}
