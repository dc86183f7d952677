//! From a path in the reduced space to a counterexample.
//!
//! The path is followed once more to learn which activity took each visible step. That *schedule*
//! is then run on a machine with no reductions at all, which must show the same fault, and which
//! supplies all that the report says.

mod cursor;
mod execution;
mod findings;
mod names;
mod narrator;
mod replay;
mod results;
mod slice;

pub use cursor::Cursor;
pub use execution::{any_execution, scheduled_execution};
pub use results::result_of;

use super::space::{Runner, Setup};
use crate::model::{Counterexample, Finding, Kind};
use crate::search::{Fault, Path};
use narrator::Narrator;
use replay::Replay;

/// Which activity, by its ordinal, takes each visible step: (ordinal, steps in a row).
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    runs: Vec<(u32, u32)>,
    steps: u64,
}

impl Schedule {
    fn push(&mut self, ordinal: u32, steps: u64) {
        self.steps += steps;
        match self.runs.last_mut() {
            _ if steps == 0 => {}
            Some((last, count)) if *last == ordinal && u64::from(*count) + steps <= u32::MAX.into() => {
                *count += steps as u32
            }
            _ => self.runs.push((ordinal, steps as u32)),
        }
    }

    fn ordinals(&self) -> impl Iterator<Item = u32> {
        self.runs.iter().flat_map(|&(ordinal, count)| std::iter::repeat_n(ordinal, count as usize))
    }
}

pub fn explain(setup: &Setup<'_>, path: &Path, fault: &Fault) -> Result<Counterexample, String> {
    let mut runner = Runner::new(setup);
    let mut cursor = Cursor::start(&mut runner);
    let mut schedule = Schedule::default();
    let mut loop_start = None;
    let mut is_shown = false;
    for (index, &choice) in path.choices.iter().enumerate() {
        if path.loop_start == Some(index) {
            loop_start = Some(schedule.steps);
        }
        let is_last = index + 1 == path.choices.len();
        is_shown = cursor.advance(&mut runner, choice, is_last.then_some(fault), &mut schedule);
    }
    if fault.kind == Kind::DataRace && !is_shown {
        let rivals = cursor.poised_rivals(setup, fault).ok_or("no two activities are poised at the race")?;
        rivals.into_iter().for_each(|ordinal| schedule.push(ordinal, 1));
    }

    let (schedule, earlier_access) = slice::shorten(setup, schedule, fault)?;
    let mut replay = Replay::new(setup, fault.kind == Kind::DataRace);
    let mut narrator = Narrator::new(setup);
    if let Some(earlier) = earlier_access {
        narrator.mark_accesses(earlier, schedule.steps);
    }
    let mut first_in_loop = None;
    for (taken, ordinal) in (0..).zip(schedule.ordinals()) {
        if loop_start == Some(taken) {
            first_in_loop = Some(narrator.break_here());
        }
        replay.take(ordinal, |machine, record| narrator.tell(machine, record))?;
    }
    let finding = match fault.kind {
        _ if fault.result.is_some() => Finding::new(fault.kind, ""),
        Kind::DataRace => findings::race(&narrator)?,
        Kind::Deadlock => {
            replay.confirm_stuck(|machine, record| narrator.tell(machine, record))?;
            findings::deadlock(&replay.machine, &narrator)
        }
        Kind::Livelock => {
            let start = *first_in_loop.get_or_insert_with(|| narrator.break_here());
            findings::livelock(&replay.machine, &mut narrator, start, &cursor.paused(setup))
        }
        Kind::ExitCode => findings::exit_code(&replay.machine, &narrator)?,
        _ => {
            findings::uncaught(&replay.machine, &narrator, replay.failure(fault).ok_or("no such exception is thrown")?)
        }
    };
    Ok(Counterexample { finding, trace: narrator.steps, loop_start: first_in_loop, schedule: schedule.runs })
}
