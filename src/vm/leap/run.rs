//! One execution beside the witness.
//!
//! An activity runs until it waits or is out of fuel. The paused ones get more only when all have
//! stopped, so none starves.

use super::repetition::Repetition;
use crate::search::Budget;
use crate::vm::machine::{ActivityId, Halt, LEAST_FUEL, Machine, Plan, Rounds, Status};

/// A pause costs in proportion to the heap, so a large one gets more fuel.
const FUEL_FOR_EACH_WORD: i64 = 64;
/// Nobody else can run while an activity is in a section, so that must not take for ever.
const MOST_PAUSES_OF_A_SECTION: u32 = 1000;

pub struct Run {
    pub ending: Ending,
    pub so_far: Extent,
    /// Up to the last point that every execution passes.
    pub proved: Extent,
}

/// A point that every execution passes, with one activity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Until {
    /// This pause, before any activity is started.
    Pause(u64),
    /// The end of this round.
    Round(u64),
    End,
}

pub enum Ending {
    AsAsked,
    /// At an uncaught exception, or at a deadlock.
    Failed,
    /// It seems to go on for ever.
    Repeats,
    Halted(Halt),
}

#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub rounds: u64,
    pub choices: u64,
    pub pauses: u64,
    /// All that was handed out.
    pub fuel: u64,
}

impl Extent {
    pub fn until(self) -> Until {
        if self.rounds > 0 { Until::Round(self.rounds) } else { Until::Pause(self.pauses) }
    }
}

impl Run {
    pub fn of(machine: &mut Machine<'_>, plan: &Plan, until: Until, budget: &Budget) -> Run {
        machine.start_witness(plan);
        (machine.watch.rounds, machine.watch.keeps_stalls) = (Some(Rounds::default()), true);
        let (so_far, proved, at_pauses) = (Extent::default(), Extent::default(), Repetition::from(&mut *machine));
        let mut scheduler = Scheduler { machine, budget, until, so_far, proved, at_pauses, at_rounds: at_pauses };
        let Err(ending) = scheduler.run();
        Run { ending, so_far: scheduler.so_far, proved: scheduler.proved }
    }
}

struct Scheduler<'s, 'a> {
    machine: &'s mut Machine<'a>,
    budget: &'s Budget,
    until: Until,
    so_far: Extent,
    proved: Extent,
    at_pauses: Repetition,
    at_rounds: Repetition,
}

const UNPROVED: Ending = Ending::Halted(Halt::Unproved);

impl Scheduler<'_, '_> {
    fn run(&mut self) -> Result<std::convert::Infallible, Ending> {
        self.refuel(0);
        self.machine.resume_paused();
        loop {
            while let Some(id) = self.machine.next_ready() {
                self.run_to_a_switch(id)?;
            }
            let ended = self.machine.watch.rounds.map_or(0, |rounds| rounds.ended);
            let has_ended = self.machine.activities.count() == 0;
            if ended > self.so_far.rounds || has_ended {
                if !self.machine.has_kept_lock_order() {
                    return Err(UNPROVED);
                }
                self.so_far.rounds = ended;
                self.proved = self.so_far;
                if has_ended || self.until == Until::Round(ended) {
                    return Err(Ending::AsAsked);
                }
                if self.at_rounds.is_suspected(self.machine) {
                    return Err(Ending::Repeats);
                }
            }
            let paused = self.machine.activities.iter().filter(|activity| activity.status == Status::Paused);
            let paused: Vec<_> = paused.map(|activity| activity.run).collect();
            if paused.is_empty() {
                self.at_standstill()?;
                continue;
            }
            if paused.iter().any(|run| run.fuel <= 0) {
                self.pause()?;
                paused.iter().for_each(|run| self.refuel(run.id));
            }
            self.machine.resume_paused();
        }
    }

    /// Goes on only if the program may end with activities left.
    fn at_standstill(&mut self) -> Result<(), Ending> {
        let witness = &self.machine.witness;
        match (witness.has_polled || witness.meetings.has_timed_wait, witness.meetings.is_closing) {
            (true, _) => return Err(UNPROVED),
            _ if !self.machine.may_end() => return Err(Ending::Failed),
            (_, false) => self.machine.close_witness().then_some(()).ok_or(UNPROVED)?,
            (_, true) => self.machine.end_program(),
        }
        Ok(())
    }

    /// Until `id` stops where another activity may run.
    fn run_to_a_switch(&mut self, id: ActivityId) -> Result<(), Ending> {
        for _ in 0..MOST_PAUSES_OF_A_SECTION {
            let result = self.machine.run(id, self.budget);
            self.so_far.choices = self.machine.witness.choices;
            if !self.machine.step.failures.is_empty() {
                return Err(Ending::Failed);
            }
            result.map_err(Ending::Halted)?;
            let activity = &self.machine.activities[id];
            if self.machine.witness.allows_switch() && activity.initializing.is_empty() {
                return if matches!(activity.status, Status::AwaitsStatic | Status::Sleeping) {
                    Err(UNPROVED)
                } else {
                    Ok(())
                };
            }
            if activity.status != Status::Paused || activity.frames.is_empty() {
                break;
            }
            self.pause()?;
            self.refuel(id);
        }
        Err(UNPROVED)
    }

    fn pause(&mut self) -> Result<(), Ending> {
        self.so_far.pauses += 1;
        if self.budget.counts_as_too_many_states(self.so_far.pauses) {
            return Err(Ending::Halted(Halt::OutOfBudget));
        }
        if self.machine.watch.rounds.is_some_and(|rounds| rounds.ended == 0 && rounds.is_between()) {
            self.proved = self.so_far;
            if self.until == self.proved.until() {
                return Err(Ending::AsAsked);
            }
        }
        if self.at_pauses.is_suspected(self.machine) { Err(Ending::Repeats) } else { Ok(()) }
    }

    fn refuel(&mut self, id: ActivityId) {
        let fuel = 4 * LEAST_FUEL + FUEL_FOR_EACH_WORD * self.machine.heap.words() as i64;
        self.machine.activities[id].run.fuel = fuel;
        self.so_far.fuel += fuel as u64;
    }
}
