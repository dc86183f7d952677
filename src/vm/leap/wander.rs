//! A random schedule from a thawed state, with the machine's usual choices and its usual watch for races.

use crate::search::Budget;
use crate::vm::machine::{ActivityId, Halt, LEAST_FUEL, Machine, Rounds, Status};
use indexmap::IndexSet;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxBuildHasher;

/// For this many pauses in all an activity runs on, so that those which compute for long still meet at their choices.
const MOST_IGNORED_PAUSES: u32 = 20_000;

/// Runs until an exception goes uncaught, `rounds` have ended, or `most_steps` were taken. Says whether
/// nobody could move before any of that.
pub fn wander(
    machine: &mut Machine<'_>,
    seed: u64,
    rounds: Option<u64>,
    most_steps: u64,
    budget: &Budget,
) -> Result<bool, Halt> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    (machine.watch.rounds, machine.watch.keeps_stalls) = (rounds.map(|_| Rounds::default()), true);
    let goes_on = |machine: &Machine<'_>| {
        machine.step.failures.is_empty() && machine.watch.rounds.is_none_or(|it| Some(it.ended) != rounds)
    };
    let mut patience = MOST_IGNORED_PAUSES;
    let keeps_stops = machine.watch.stops.is_some();
    let mut untried: IndexSet<ActivityId, FxBuildHasher> = machine.activities.ids().collect();
    // Those that could not move, and how many of the first of them were tried before the latest step.
    let (mut blocked, mut stale, mut steps) = (std::collections::VecDeque::new(), 0, 0);
    while steps < most_steps && goes_on(machine) {
        if stale > 0 {
            stale -= 1;
            untried.extend(blocked.pop_front());
        }
        let Some(id) = untried.swap_remove_index(random.random_range(0..untried.len().max(1))) else { return Ok(true) };
        match machine.activities[id].status {
            _ if machine.activities[id].frames.is_empty() => continue,
            Status::Poised | Status::Paused => {}
            Status::Sleeping => {
                blocked.push_back(id);
                continue;
            }
            _ => continue,
        }
        let known_stops = machine.watch.stops.get_or_insert_default().len();
        (machine.step.is_stalled, machine.activities[id].run.fuel) = (false, LEAST_FUEL);
        machine.choose(id, budget).and_then(|()| machine.run_ready(budget))?;
        let mut seen = known_stops;
        while let Some(stop) = machine.watch.stops.as_ref().and_then(|stops| stops.get(seen).copied()) {
            seen += 1;
            let activity = &machine.activities[stop.id];
            if activity.status == Status::Paused && activity.run.fuel <= 0 && patience > 0 && goes_on(machine) {
                (machine.activities[stop.id].run.fuel, patience) = (LEAST_FUEL, patience - 1);
                machine.run(stop.id, budget).and_then(|()| machine.run_ready(budget))?;
            }
        }
        let stops = machine.watch.stops.get_or_insert_default();
        if machine.step.is_stalled {
            blocked.push_back(id);
        } else {
            untried.extend(stops[known_stops..].iter().map(|stop| stop.id));
            (stale, steps) = (blocked.len(), steps + 1);
        }
        stops.truncate(if keeps_stops { usize::MAX } else { 0 });
        if budget.spent().is_some() {
            return Err(Halt::OutOfBudget);
        }
    }
    Ok(false)
}
