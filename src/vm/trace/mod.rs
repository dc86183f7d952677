//! From a path of the reduced search to a counterexample.
//!
//! The path is followed once more to learn which activity took each visible step. That *schedule*
//! is sliced and minimised, and then run on a machine with no reductions at all, which must show the
//! same fault, and which supplies all that the report says. A limit leaves a shorter [`Account`].

mod cursor;
mod execution;
mod findings;
mod hints;
mod ledger;
mod narrator;
mod owners;
mod rehearsal;
mod replay;
mod scene;
mod slice;

pub use cursor::Cursor;
pub use execution::{any_execution, scheduled_execution};
pub use owners::compare_owners;

use super::machine::Machine;
use super::runner::{Runner, Setup};
use super::successors::PackedProgram;
use crate::model::{Account, Counterexample, Finding, Kind};
use crate::schedule::{Saved, Schedule};
use crate::search::{Budget, Fault, PackedModel, Path, StateEdge};
use narrator::Narrator;
use replay::Replay;

const CUT_SHORT: &str = "a limit was reached";

/// A schedule that shows a fault.
#[derive(Clone)]
pub struct Failing {
    pub fault: Fault,
    pub schedule: Schedule,
    /// For a livelock, the number of steps before its loop.
    pub lead_in: Option<u64>,
}

impl PackedModel for PackedProgram<'_> {
    type Cursor = Cursor;

    fn explain(&self, path: &Path, fault: &Fault, budget: &Budget) -> Result<Counterexample, String> {
        explain_from(self.setup, self.start(), Schedule::default(), path, fault, budget)
    }

    fn start(&self) -> Cursor {
        Cursor::start(&mut Runner::new(self.setup))
    }

    fn follow(&self, cursor: &Cursor, choice: u32, budget: &Budget) -> (Cursor, StateEdge) {
        cursor.follow_edge(&mut Runner::new(self.setup), choice, budget)
    }

    fn summary(&self, cursor: &Cursor) -> String {
        cursor.summary(&mut Runner::new(self.setup))
    }
}

/// For a path that starts at `cursor`, to which `schedule` leads.
pub fn explain_from(
    setup: &Setup<'_>,
    cursor: Cursor,
    schedule: Schedule,
    path: &Path,
    fault: &Fault,
    budget: &Budget,
) -> Result<Counterexample, String> {
    let last_chance = budget.overtime().overtime();
    match along(setup, cursor, schedule, path, fault, last_chance) {
        Err(_) if last_chance.spent().is_some() => Ok(fault.untold()),
        failing => present(setup, failing?, budget),
    }
}

fn along(
    setup: &Setup<'_>,
    mut cursor: Cursor,
    mut schedule: Schedule,
    path: &Path,
    fault: &Fault,
    budget: &Budget,
) -> Result<Failing, String> {
    let mut runner = Runner::new(setup);
    let (mut lead_in, mut is_shown) = (None, false);
    for (index, &choice) in path.choices.iter().enumerate() {
        if path.loop_start == Some(index) {
            lead_in = Some(schedule.steps());
        }
        let is_last = index + 1 == path.choices.len();
        is_shown = cursor.advance(&mut runner, choice, is_last.then_some(fault), &mut schedule, budget);
        if !is_shown && budget.poll() {
            return Err(CUT_SHORT.into());
        }
    }
    if fault.kind == Kind::DataRace && !is_shown {
        let rivals = cursor.poised_rivals(setup, fault).ok_or("no two activities are poised at the race")?;
        rivals.into_iter().for_each(|ordinal| schedule.push(ordinal, 1));
    }
    Ok(Failing { fault: fault.clone(), schedule, lead_in })
}

/// Shortening may use the first overtime of `budget`, which leaves the second for telling.
pub fn present(setup: &Setup<'_>, failing: Failing, budget: &Budget) -> Result<Counterexample, String> {
    if failing.fault.result.is_some() {
        return tell(setup, &failing, budget);
    }
    let spare = budget.overtime();
    let tight = rehearsal::with_tight_loop(setup, &failing, spare).unwrap_or(failing);
    let sliced = match slice::shorten(setup, tight.clone(), spare) {
        Err(_) if spare.spent().is_some() => tight,
        sliced => sliced?,
    };
    let minimised =
        rehearsal::minimised(setup, &sliced, spare).filter(|minimised| minimised.schedule != sliced.schedule);
    let minimised = minimised.and_then(|minimised| slice::shorten(setup, minimised, spare).ok());
    let is_cut_short = spare.spent().is_some();
    let mut found = match minimised.map(|minimised| narrate(setup, &minimised, spare.overtime())) {
        Some(Ok(found)) => found,
        _ => tell(setup, &sliced, budget)?,
    };
    if is_cut_short && found.account.is_whole() {
        found.account = Account::Unminimised;
    }
    Ok(found)
}

/// The machine at the end of `schedule`, with only what the steps after the first `lead_in` take for granted.
pub fn after_loop<'a>(setup: &Setup<'a>, schedule: &Schedule, lead_in: u64, budget: &'a Budget) -> Option<Machine<'a>> {
    let (before, round) = schedule.split_at(lead_in);
    let mut replay = Replay::after(setup, false, &before, budget).ok()?;
    replay.machine.catch_up(budget).ok()?;
    replay.machine.step.assumptions.clear();
    round.choices().try_for_each(|ordinal| replay.take(ordinal, |_, _| {})).ok()?;
    // A loop need have no visible step.
    replay.machine.catch_up(budget).ok()?;
    Some(replay.machine)
}

/// The failures of the saved kind to which the saved schedule, or one near it, still leads.
pub fn replay_saved(setup: &Setup<'_>, saved: &Saved, budget: &Budget) -> Vec<Counterexample> {
    let retell = |failing: Failing| {
        if failing.schedule == saved.schedule { tell(setup, &failing, budget) } else { present(setup, failing, budget) }
    };
    rehearsal::followed(setup, saved, budget).into_iter().filter_map(|failing| retell(failing).ok()).collect()
}

/// With the schedule alone, if the trace does not fit into the second overtime of `budget`.
fn tell(setup: &Setup<'_>, failing: &Failing, budget: &Budget) -> Result<Counterexample, String> {
    let last_chance = budget.overtime().overtime();
    match narrate(setup, failing, last_chance) {
        Err(_) if last_chance.spent().is_some() => Ok(failing.schedule.untold(&failing.fault, failing.lead_in)),
        told => told,
    }
}

fn narrate(setup: &Setup<'_>, failing: &Failing, budget: &Budget) -> Result<Counterexample, String> {
    let Failing { fault, schedule, lead_in } = failing;
    let is_race = fault.kind == Kind::DataRace;
    let mut replay = Replay::new(setup, is_race, budget);
    replay.machine.watch.logs_locals = true;
    let mut narrator = Narrator::new(setup);
    if is_race {
        let race = Replay::after(setup, true, schedule, budget)?.race.ok_or("its last access races with none")?;
        narrator.mark_accesses(race.earlier_step, schedule.steps());
    }
    let mut loop_start = None;
    for (taken, ordinal) in (0..).zip(schedule.choices()) {
        if *lead_in == Some(taken) {
            loop_start = Some(narrator.break_here());
        }
        replay.take(ordinal, |machine, entry| narrator.tell(machine, entry))?;
    }
    let mut finding = match fault.kind {
        _ if fault.result.is_some() => Finding::new(fault.kind, ""),
        Kind::DataRace => findings::race(&narrator)?,
        Kind::Deadlock => {
            let refused = replay.confirm_stuck(|machine, entry| narrator.tell(machine, entry))?;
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
    // An activity that a limit has stopped only seems to be stuck.
    if !budget.reserve_report(narrator.steps.len()) {
        return Err(CUT_SHORT.into());
    }
    setup.keep_assumptions(&replay.machine);
    finding.hints = hints::hints(&replay.machine, &narrator, &finding);
    if setup.facts.has_threads && fault.result.is_none() {
        scene::explain(&replay.machine, &narrator, &mut finding);
    }
    let (trace, schedule) = (narrator.into_steps(), schedule.runs().to_vec());
    Ok(Counterexample { finding, trace, loop_start, schedule, lead_in: *lead_in, account: Account::Whole })
}
