//! Runs a state under one plan after another, and decides what the search is to do there.

use super::run::{Ending, Extent, Run, Until};
use super::wander::Reach;
use crate::model::Kind;
use crate::search::{Budget, Fault};
use crate::vm::machine::{Halt, Machine, Plan};

const MOST_PLANS: usize = 12;
/// With `por`, a stretch with fewer choices and no pause is left to the search, which is as quick there.
const FEWEST_CHOICES_OF_A_LEAP: u64 = 16;
const FEWEST_CHOICES_OF_A_LONG_RUN: u64 = 64;
const FEWEST_THREADS_OF_A_CROWD: usize = 8;
const FEWEST_STEPS_OF_A_LONG_RUN: u64 = 100_000;

/// How to run a stretch again.
#[derive(Clone)]
pub struct Leap {
    plan: Plan,
    pub until: Until,
}

#[derive(Clone)]
pub enum Survey {
    Proved(Leap),
    /// A long run has met a fault or an obstacle that ends the search, which the search might never get to.
    Met(Leap),
    /// A long run has had a conflict. Random schedules that go this far would pass the place.
    Conflict(Reach),
    /// A short run has had a conflict among so many threads that the search will not get far.
    Crowd(usize),
    Nothing,
}

pub struct Surveyed {
    pub survey: Survey,
    /// Present if the machine stands at the end of the survey's leap.
    pub result: Option<Result<(), Halt>>,
    pub was_costly: bool,
}

impl Leap {
    /// On the thawed machine.
    pub fn run(&self, machine: &mut Machine<'_>, budget: &Budget) -> Result<(), Halt> {
        match Run::of(machine, &self.plan, self.until, budget).ending {
            Ending::Halted(halt) => Err(halt),
            Ending::Repeats => Err(Halt::Unproved),
            Ending::AsAsked | Ending::Failed => Ok(()),
        }
    }
}

/// Whatever ends a run, all before it becomes a leap: else each state on the way would pay for the rest of the run again.
pub fn survey<'a>(
    machine: &mut Machine<'a>,
    thaw: impl Fn(&mut Machine<'a>),
    stops_at: &[Kind],
    budget: &Budget,
) -> Surveyed {
    let is_eager = !machine.settings.reductions.por;
    let is_worthwhile = |it: Extent| is_eager || it.choices >= FEWEST_CHOICES_OF_A_LEAP || it.pauses > 0;
    let (mut plans, mut best, mut longest, mut was_costly) = (vec![Plan::default()], None::<Leap>, None, false);
    let mut crowd = None;
    for _ in 0..MOST_PLANS {
        let Some(plan) = plans.pop() else { break };
        thaw(machine);
        let Run { ending, so_far, proved } = Run::of(machine, &plan, Until::End, budget);
        let is_long = so_far.choices >= FEWEST_CHOICES_OF_A_LONG_RUN
            || so_far.pauses > 0
            || machine.step.visible_steps >= FEWEST_STEPS_OF_A_LONG_RUN;
        was_costly |= is_long;
        let threads = machine.census.started as usize;
        let is_crowd = machine.facts.has_threads && so_far.pauses == 0 && threads >= FEWEST_THREADS_OF_A_CROWD;
        crowd = crowd.or(is_crowd.then_some(Survey::Crowd(threads)));
        let whole = Leap { plan, until: Until::End };
        let ended = |survey, result| Surveyed { survey, result: Some(result), was_costly };
        match ending {
            Ending::AsAsked if is_worthwhile(so_far) => return ended(Survey::Proved(whole), Ok(())),
            Ending::Failed
                if is_long && fault_among(stops_at, machine, Ok(machine.step.failures.is_empty())).is_some() =>
            {
                return ended(Survey::Met(whole), Ok(()));
            }
            Ending::Halted(halt @ Halt::Obstacle(_)) if is_long && !stops_at.is_empty() => {
                return ended(Survey::Met(whole), Err(halt));
            }
            Ending::Halted(Halt::OutOfBudget) => return ended(Survey::Nothing, Ok(())),
            Ending::Halted(_) if is_long && (so_far.choices > 0 || machine.activities.count() > 1) => {
                longest = longest.max(Some((so_far.choices, so_far.fuel)))
            }
            _ => {}
        }
        if proved.until() > best.as_ref().map_or(Until::Pause(0), |best| best.until) && is_worthwhile(proved) {
            best = Some(Leap { until: proved.until(), ..whole });
        }
        plans.extend(machine.witness.better_plans.drain(..).rev());
    }
    let beyond = |(choices, fuel)| Survey::Conflict(Reach { rounds: None, choices: 256 + 4 * choices, fuel: 2 * fuel });
    let survey = best.map(Survey::Proved).or(crowd).or(longest.map(beyond)).unwrap_or(Survey::Nothing);
    Surveyed { survey, result: None, was_costly }
}

/// What the machine has met of these kinds. `result` says whether nobody can move.
pub fn fault_among(kinds: &[Kind], machine: &Machine<'_>, result: Result<bool, Halt>) -> Option<Fault> {
    let last = match result {
        Ok(true) => machine.final_fault(),
        Err(Halt::Race(site, _)) => Some(Fault::new(Kind::DataRace, vec![machine.facts.span(site)])),
        _ => None,
    };
    let mut faults = machine.step.failures.iter().map(|failure| failure.fault(machine.facts)).chain(last);
    faults.find(|fault| kinds.contains(&fault.kind))
}
