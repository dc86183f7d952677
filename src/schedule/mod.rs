//! Single executions: running a schedule again, making it easier to read, and drawing schedules at
//! random. Nothing here knows a language.
//!
//! An activity's *ordinal* is the number of activities that the execution started before it.

#[cfg(test)]
pub mod agreement;
mod minimise;
pub mod models;
mod perform;
mod sample;
#[cfg(test)]
mod tests;

pub use minimise::minimise;
pub use perform::{Allowance, Moment, Stage, follow};
pub use sample::{Sampling, Simulation, Stride, Walk, sample};

use crate::model::{Account, Counterexample, Kind};
use crate::search::Fault;

/// The choices of an unreduced execution, as (choice, times in a row). A choice is the ordinal of
/// the activity that moves, times [`Stage::WAYS`], plus the way that it goes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    runs: Vec<(u32, u32)>,
    steps: u64,
}

impl Schedule {
    pub fn of(runs: &[(u32, u32)]) -> Schedule {
        let mut schedule = Schedule::default();
        runs.iter().for_each(|&(choice, times)| schedule.push(choice, times.into()));
        schedule
    }

    pub fn push(&mut self, choice: u32, times: u64) {
        self.steps += times;
        match self.runs.last_mut() {
            _ if times == 0 => {}
            Some((last, count)) if *last == choice && u64::from(*count) + times <= u32::MAX.into() => {
                *count += times as u32
            }
            _ => self.runs.push((choice, times as u32)),
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn runs(&self) -> &[(u32, u32)] {
        &self.runs
    }

    pub fn choices(&self) -> impl Iterator<Item = u32> {
        self.runs.iter().flat_map(|&(choice, times)| std::iter::repeat_n(choice, times as usize))
    }

    /// For a schedule that shows `fault`, when there is no room for its trace.
    pub fn untold(&self, fault: &Fault, lead_in: Option<u64>) -> Counterexample {
        Counterexample { schedule: self.runs.clone(), lead_in, account: Account::ScheduleOnly, ..fault.untold() }
    }

    /// The first `steps` choices, and the rest.
    pub fn split_at(&self, steps: u64) -> (Schedule, Schedule) {
        let (mut first, mut rest) = (Schedule::default(), Schedule::default());
        for &(choice, times) in &self.runs {
            let early = u64::from(times).min(steps - first.steps);
            first.push(choice, early);
            rest.push(choice, u64::from(times) - early);
        }
        (first, rest)
    }
}

/// A counterexample as a report keeps it.
#[derive(Clone, Debug)]
pub struct Saved {
    pub kind: Kind,
    pub schedule: Schedule,
    /// For a livelock, the number of choices before its loop.
    pub lead_in: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub struct Replayed {
    /// One execution can end in several failures of the saved kind.
    pub found: Vec<Counterexample>,
    pub assumptions: Vec<String>,
}
