//! A random schedule from a thawed state, with the machine's usual choices and its usual watch for races.
//!
//! An activity that pauses runs on, so that those which compute for long still meet at their choices.

use crate::search::Budget;
use crate::vm::machine::{ActivityId, Halt, LEAST_FUEL, Machine, Rounds, Status};
use indexmap::IndexSet;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxBuildHasher;
use std::collections::VecDeque;
use std::hash::BuildHasher;

/// After so many, the schedules of a search choose evenly among the places where activities stand, and not among
/// the activities. So one that is unlike all the others gets its turn early.
pub const EVEN_WANDERS: u32 = 4;

/// Where a schedule is cut short. Up to there it is the same whatever these are.
#[derive(Clone, Copy)]
pub struct Reach {
    pub rounds: Option<u64>,
    pub choices: u64,
    pub fuel: u64,
}

impl Reach {
    pub const ENDLESS: Reach = Reach { rounds: None, choices: u64::MAX, fuel: u64::MAX };

    fn allows_more(self, machine: &Machine<'_>) -> bool {
        let has_rounds_left = machine.watch.rounds.is_none_or(|rounds| Some(rounds.ended) != self.rounds);
        self.choices > 0 && self.fuel > 0 && has_rounds_left && machine.step.failures.is_empty()
    }
}

/// Runs until an exception goes uncaught, or as far as `reach`. Says whether nobody could move before that.
pub fn wander(machine: &mut Machine<'_>, seed: u64, mut reach: Reach, budget: &Budget) -> Result<bool, Halt> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    (machine.watch.rounds, machine.watch.keeps_stalls) = (reach.rounds.map(|_| Rounds::default()), true);
    let keeps_stops = machine.watch.stops.is_some();
    let mut untried: IndexSet<ActivityId, FxBuildHasher> = machine.activities.ids().collect();
    // Those that could not move, and how many of the first of them were tried before the latest step.
    let (mut blocked, mut stale) = (VecDeque::new(), 0);
    while reach.allows_more(machine) {
        if stale > 0 {
            stale -= 1;
            untried.extend(blocked.pop_front());
        }
        let index = match seed > u64::from(super::LEAP + EVEN_WANDERS) {
            true => at_a_random_place(machine, &untried, &mut random),
            false => random.random_range(0..untried.len().max(1)),
        };
        let Some(id) = untried.swap_remove_index(index) else { return Ok(true) };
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
        take_choice(machine, id, known_stops, &mut reach, budget)?;
        let stops = machine.watch.stops.get_or_insert_default();
        if machine.step.is_stalled {
            blocked.push_back(id);
        } else {
            untried.extend(stops[known_stops..].iter().map(|stop| stop.id));
            (stale, reach.choices) = (blocked.len(), reach.choices - 1);
        }
        stops.truncate(if keeps_stops { usize::MAX } else { 0 });
        if budget.spent().is_some() {
            return Err(Halt::OutOfBudget);
        }
    }
    Ok(false)
}

fn at_a_random_place(
    machine: &Machine<'_>,
    untried: &IndexSet<ActivityId, FxBuildHasher>,
    random: &mut ChaCha8Rng,
) -> usize {
    let salt: u64 = random.random();
    let rank = |&index: &usize| {
        let activity = &machine.activities[untried[index]];
        let place =
            activity.frames.iter().fold(salt, |hash, frame| FxBuildHasher.hash_one((hash, frame.function, frame.pc)));
        FxBuildHasher.hash_one(place.wrapping_mul(place >> 29 | 1))
    };
    (0..untried.len()).min_by_key(rank).unwrap_or(0)
}

/// The stops that it leads to are those from `next_stop` on.
fn take_choice(
    machine: &mut Machine<'_>,
    id: ActivityId,
    mut next_stop: usize,
    reach: &mut Reach,
    budget: &Budget,
) -> Result<(), Halt> {
    (machine.step.is_stalled, machine.activities[id].run.fuel) = (false, LEAST_FUEL);
    machine.choose(id, budget).and_then(|()| machine.run_ready(budget))?;
    while let Some(stop) = machine.watch.stops.as_ref().and_then(|stops| stops.get(next_stop).copied()) {
        next_stop += 1;
        let activity = &machine.activities[stop.id];
        if activity.status == Status::Paused && activity.run.fuel <= 0 && reach.allows_more(machine) {
            (machine.activities[stop.id].run.fuel, reach.fuel) =
                (LEAST_FUEL, reach.fuel.saturating_sub(LEAST_FUEL as u64));
            machine.run(stop.id, budget).and_then(|()| machine.run_ready(budget))?;
        }
    }
    Ok(())
}
