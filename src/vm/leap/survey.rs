//! Runs a state under one plan after another, and decides what the search is to do there.

use super::run::{Ending, Extent, Run};
use super::wander::Reach;
use crate::search::Budget;
use crate::vm::machine::{Halt, Machine, Plan};

const MOST_PLANS: usize = 6;
/// With `por`, a stretch with fewer choices and no pause is left to the search, which is as quick there.
const FEWEST_CHOICES_OF_A_LEAP: u64 = 16;
const FEWEST_CHOICES_OF_A_LONG_RUN: u64 = 64;

/// How to run a stretch again.
#[derive(Clone)]
pub struct Leap {
    plan: Plan,
    /// `None` if it goes to the end.
    pub rounds: Option<u64>,
}

#[derive(Clone)]
pub enum Survey {
    Proved(Leap),
    /// A long run has met a fault or an obstacle, which the search might never get to.
    Met(Leap),
    /// A long run has had a conflict. Random schedules that go this far would pass the place.
    Conflict(Reach),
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
        match Run::of(machine, &self.plan, self.rounds, budget).ending {
            Ending::Halted(halt) => Err(halt),
            Ending::Repeats => Err(Halt::Unproved),
            Ending::AsAsked | Ending::Failed => Ok(()),
        }
    }
}

pub fn survey<'a>(machine: &mut Machine<'a>, thaw: impl Fn(&mut Machine<'a>), budget: &Budget) -> Surveyed {
    let is_eager = !machine.settings.reductions.por;
    let is_worthwhile = |it: Extent| is_eager || it.choices >= FEWEST_CHOICES_OF_A_LEAP || it.pauses > 0;
    let (mut plan, mut best, mut longest, mut was_costly) = (Plan::default(), None::<Leap>, None, false);
    for _ in 0..MOST_PLANS {
        thaw(machine);
        let Run { ending, so_far, proved } = Run::of(machine, &plan, None, budget);
        let is_long = so_far.choices >= FEWEST_CHOICES_OF_A_LONG_RUN || so_far.pauses > 0 && so_far.choices > 0;
        was_costly |= is_long || so_far.pauses > 0;
        let whole = Leap { plan: plan.clone(), rounds: None };
        let ended = |survey, result| Surveyed { survey, result: Some(result), was_costly };
        match ending {
            Ending::AsAsked if is_worthwhile(so_far) => return ended(Survey::Proved(whole), Ok(())),
            Ending::Failed if is_long => return ended(Survey::Met(whole), Ok(())),
            Ending::Halted(halt @ Halt::Obstacle(_)) if is_long => return ended(Survey::Met(whole), Err(halt)),
            Ending::Repeats | Ending::Halted(Halt::OutOfBudget) => return ended(Survey::Nothing, Ok(())),
            _ => {}
        }
        longest = longest.max(is_long.then_some((so_far.choices, so_far.fuel)));
        if proved.rounds > best.as_ref().and_then(|best| best.rounds).unwrap_or(0) && is_worthwhile(proved) {
            best = Some(Leap { rounds: Some(proved.rounds), ..whole });
        }
        let Some(better) = machine.witness.better_plan.take() else { break };
        plan = better;
    }
    let beyond = |(choices, fuel)| Survey::Conflict(Reach { rounds: None, choices: 256 + 4 * choices, fuel: 2 * fuel });
    let survey = best.map(Survey::Proved).or(longest.map(beyond)).unwrap_or(Survey::Nothing);
    Surveyed { survey, result: None, was_costly }
}
