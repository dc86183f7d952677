//! From a path in the reduced space to a counterexample.
//!
//! The path is followed once more to learn which activity took each visible step. That *schedule*
//! is sliced and minimised, and then run on a machine with no reductions at all, which must show the
//! same fault, and which supplies all that the report says.

mod cursor;
mod execution;
mod findings;
mod hints;
mod ledger;
mod names;
mod narrator;
mod rehearsal;
mod replay;
mod results;
mod slice;

pub use cursor::Cursor;
pub use execution::{any_execution, scheduled_execution};
pub use results::result_of;

use super::space::{Runner, Setup};
use crate::model::{Counterexample, Finding, Kind};
use crate::schedule::{Saved, Schedule};
use crate::search::{Budget, Fault, Path};
use narrator::Narrator;
use replay::Replay;

/// A schedule that shows a fault.
#[derive(Clone)]
pub struct Failing {
    pub fault: Fault,
    pub schedule: Schedule,
    /// For a livelock, the number of steps before its loop.
    pub lead_in: Option<u64>,
}

pub fn explain(setup: &Setup<'_>, path: &Path, fault: &Fault) -> Result<Counterexample, String> {
    present(setup, along(setup, Cursor::start(&mut Runner::new(setup)), Schedule::default(), path, fault)?)
}

/// For a path that starts at `cursor`, to which `schedule` leads.
pub fn along(
    setup: &Setup<'_>,
    mut cursor: Cursor,
    mut schedule: Schedule,
    path: &Path,
    fault: &Fault,
) -> Result<Failing, String> {
    let mut runner = Runner::new(setup);
    let (mut lead_in, mut is_shown) = (None, false);
    for (index, &choice) in path.choices.iter().enumerate() {
        if path.loop_start == Some(index) {
            lead_in = Some(schedule.steps());
        }
        let is_last = index + 1 == path.choices.len();
        is_shown = cursor.advance(&mut runner, choice, is_last.then_some(fault), &mut schedule);
    }
    if fault.kind == Kind::DataRace && !is_shown {
        let rivals = cursor.poised_rivals(setup, fault).ok_or("no two activities are poised at the race")?;
        rivals.into_iter().for_each(|ordinal| schedule.push(ordinal, 1));
    }
    Ok(Failing { fault: fault.clone(), schedule, lead_in })
}

pub fn present(setup: &Setup<'_>, failing: Failing) -> Result<Counterexample, String> {
    if failing.fault.result.is_some() {
        return narrate(setup, &failing);
    }
    let sliced = slice::shorten(setup, rehearsal::with_tight_loop(setup, &failing).unwrap_or(failing))?;
    let minimised = rehearsal::minimised(setup, &sliced).filter(|minimised| minimised.schedule != sliced.schedule);
    match minimised.map(|minimised| narrate(setup, &slice::shorten(setup, minimised)?)) {
        Some(Ok(found)) => Ok(found),
        _ => narrate(setup, &sliced),
    }
}

/// The failures of the saved kind to which the saved schedule, or one near it, still leads.
pub fn replay_saved(setup: &Setup<'_>, saved: &Saved, budget: &Budget) -> Vec<Counterexample> {
    let tell = |failing: Failing| {
        if failing.schedule == saved.schedule { narrate(setup, &failing) } else { present(setup, failing) }
    };
    rehearsal::followed(setup, saved, budget).into_iter().filter_map(|failing| tell(failing).ok()).collect()
}

fn narrate(setup: &Setup<'_>, Failing { fault, schedule, lead_in }: &Failing) -> Result<Counterexample, String> {
    let is_race = fault.kind == Kind::DataRace;
    let mut replay = Replay::new(setup, is_race);
    replay.machine.watch.records_locals = true;
    let mut narrator = Narrator::new(setup);
    if is_race {
        let race = Replay::after(setup, true, schedule)?.race.ok_or("its last access races with none")?;
        narrator.mark_accesses(race.earlier_step, schedule.steps());
    }
    let mut loop_start = None;
    for (taken, ordinal) in (0..).zip(schedule.choices()) {
        if *lead_in == Some(taken) {
            loop_start = Some(narrator.break_here());
        }
        replay.take(ordinal, |machine, record| narrator.tell(machine, record))?;
    }
    let mut finding = match fault.kind {
        _ if fault.result.is_some() => Finding::new(fault.kind, ""),
        Kind::DataRace => findings::race(&narrator)?,
        Kind::Deadlock => {
            let refused = replay.confirm_stuck(|machine, record| narrator.tell(machine, record))?;
            refused.iter().for_each(|(ordinal, _)| _ = narrator.writers_seen.remove(ordinal));
            refused.into_iter().for_each(|(ordinal, contact)| narrator.note_refusal(ordinal, contact));
            findings::deadlock(&replay.machine, &narrator)
        }
        Kind::Livelock => {
            let start = *loop_start.get_or_insert_with(|| narrator.break_here());
            let busy = replay.busy_activities(&schedule.split_at(lead_in.unwrap_or(0)).1);
            findings::livelock(&replay.machine, &mut narrator, start, &busy)
        }
        Kind::ExitCode => findings::exit_code(&replay.machine, &narrator)?,
        _ => {
            findings::uncaught(&replay.machine, &narrator, replay.failure(fault).ok_or("no such exception is thrown")?)
        }
    };
    setup.keep_assumptions(&replay.machine);
    finding.hints = hints::hints(&replay.machine, &narrator, &finding);
    let (trace, schedule) = (narrator.into_steps(), schedule.runs().to_vec());
    Ok(Counterexample { finding, trace, loop_start, schedule, lead_in: *lead_in })
}
