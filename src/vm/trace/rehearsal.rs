//! The unreduced machine as a stage, on which other schedules are tried for the same failure.

use super::replay::{Replay, Went};
use super::{Cursor, Failing, along};
use crate::model::{Kind, Reductions};
use crate::schedule::{Allowance, Moment, Saved, Schedule, Stage, follow, minimise};
use crate::search::{Budget, Fault, endless_path};
use crate::vm::machine::Grain;
use crate::vm::runner::{Runner, Setup};
use crate::vm::settings::Settings;
use crate::vm::state::Freezer;
use crate::vm::successors::PackedProgram;

/// Beyond this many pauses without a visible step, an activity is taken to loop for ever.
const MOST_PAUSES: u32 = 100_000;
const MOST_WORDS_OF_A_TRAP: usize = 2_000_000;
const LONGEST_TIGHT_LIVELOCK: u64 = 100;

/// An equally failing schedule that is easier to follow.
pub fn minimised(setup: &Setup<'_>, failing: &Failing, budget: &Budget) -> Option<Failing> {
    let Some(lead_in) = failing.lead_in else {
        let goal = Goal::Fault(failing.fault.clone());
        let schedule = minimise(|| Rehearsal::new(setup, &goal, budget), &failing.schedule)?.schedule;
        return Some(Failing { schedule, ..failing.clone() });
    };
    // Any way to the first state of the loop will do, if the activities keep their parts in it.
    let (lead_in, round) = failing.schedule.split_at(lead_in);
    unreduced(setup, false, |setup| {
        let mut replay = Replay::after(setup, false, &lead_in, budget).ok()?;
        let started = replay.machine.census.started;
        let goal = Goal::State(frozen(setup, &mut replay, budget)?, started);
        let minimised = minimise(|| Rehearsal::new(setup, &goal, budget), &lead_in)?;
        let (mut schedule, lead_in) = (minimised.schedule.clone(), Some(minimised.schedule.steps()));
        for &(ordinal, steps) in round.runs() {
            schedule.push(minimised.ordinals.get(ordinal as usize).copied().unwrap_or(Some(ordinal))?, steps.into());
        }
        Some(Failing { fault: failing.fault.clone(), schedule, lead_in })
    })
}

/// A shorter livelock, if there is one. The search sees a loop that needs no choice only after
/// thousands of rounds, and single steps show it after one.
pub fn with_tight_loop(setup: &Setup<'_>, failing: &Failing, budget: &Budget) -> Option<Failing> {
    let steps = failing.schedule.steps();
    if failing.lead_in.is_none() || steps <= LONGEST_TIGHT_LIVELOCK {
        return None;
    }
    let from_step = |setup: &Setup<'_>, first: u64| {
        let (mut replay, mut schedule) = (Replay::new(setup, false, budget), Schedule::default());
        for ordinal in failing.schedule.choices() {
            if schedule.steps() >= first && replay.machine.census.locked_places.is_empty() {
                break;
            }
            replay.take(ordinal, |_, _| {}).ok()?;
            schedule.push(ordinal, 1);
        }
        replay.machine.catch_up(budget).ok()?;
        let cursor = Cursor::of(&mut Runner { machine: replay.machine, ..Runner::new(setup) });
        let path = endless_path(&PackedProgram::new(setup), &cursor.state, MOST_WORDS_OF_A_TRAP / 16, budget)?;
        along(setup, cursor, schedule, &path, &failing.fault, budget).ok()
    };
    let tight = unreduced(setup, true, |setup| (0..=steps.ilog2() + 1).find_map(|power| from_step(setup, 1 << power)));
    tight.filter(|tight| tight.schedule.steps() < steps)
}

/// A failing schedule for each fault of the saved kind that following the saved schedule ends in.
pub fn followed(setup: &Setup<'_>, saved: &Saved, budget: &Budget) -> Vec<Failing> {
    let is_livelock = saved.kind == Kind::Livelock;
    let goal = if is_livelock { Goal::Trap } else { Goal::Kind(saved.kind) };
    let followed = unreduced(setup, true, |setup| {
        follow(|| Rehearsal::new(setup, &goal, budget), &saved.schedule).map(|(stage, schedule)| (stage.met, schedule))
    });
    match (followed, saved.lead_in) {
        (Some((_, schedule)), Some(lead_in))
            if is_livelock && schedule == saved.schedule && lead_in <= schedule.steps() =>
        {
            vec![Failing { fault: Fault::new(Kind::Livelock, Vec::new()), schedule, lead_in: Some(lead_in) }]
        }
        (Some((faults, schedule)), _) => {
            faults.into_iter().map(|fault| Failing { fault, schedule: schedule.clone(), lead_in: None }).collect()
        }
        (None, _) => Vec::new(),
    }
}

/// With every visible step a choice, whatever reductions the search had.
fn unreduced<T>(setup: &Setup<'_>, symmetry: bool, work: impl FnOnce(&Setup<'_>) -> T) -> T {
    let settings = Settings {
        reductions: Reductions { dead: true, symmetry, ..Reductions::NONE },
        audit: false,
        ..setup.settings.clone()
    };
    work(&Setup::new(setup.facts, setup.sources, &settings, &Grain::FINEST))
}

fn frozen(setup: &Setup<'_>, replay: &mut Replay<'_>, budget: &Budget) -> Option<Vec<u32>> {
    replay.machine.catch_up(budget).ok()?;
    let mut state = Vec::new();
    Freezer::default().freeze(&mut replay.machine, &setup.store, &mut state);
    Some(state)
}

enum Goal {
    Fault(Fault),
    Kind(Kind),
    /// This state, with so many activities started.
    State(Vec<u32>, u32),
    /// A state from which no execution ends.
    Trap,
}

struct Rehearsal<'s, 'a> {
    setup: &'s Setup<'a>,
    replay: Replay<'a>,
    goal: &'s Goal,
    budget: &'a Budget,
    /// The faults that met the goal.
    met: Vec<Fault>,
    /// Freezing has changed the machine, so it may not run on.
    is_over: bool,
}

impl<'s, 'a> Rehearsal<'s, 'a> {
    fn new(setup: &'s Setup<'a>, goal: &'s Goal, budget: &'a Budget) -> Self {
        let is_race = matches!(goal, Goal::Kind(Kind::DataRace) | Goal::Fault(Fault { kind: Kind::DataRace, .. }));
        Rehearsal { setup, replay: Replay::new(setup, is_race, budget), goal, budget, met: Vec::new(), is_over: false }
    }

    fn final_state(&mut self) -> Option<Vec<u32>> {
        self.is_over = true;
        frozen(self.setup, &mut self.replay, self.budget)
    }
}

impl Stage for Rehearsal<'_, '_> {
    fn take(&mut self, ordinal: u32, _: u32, allowance: &mut Allowance) -> bool {
        for _ in (0..MOST_PAUSES).take_while(|_| !self.is_over && self.budget.spent().is_none()) {
            let before = self.replay.work();
            let went = self.replay.run_on(ordinal, |_, _| {});
            if !allowance.pay(self.replay.work() - before) || went != Went::OnLooping {
                return went == Went::OneStep;
            }
        }
        *allowance = Allowance(0);
        false
    }

    fn started(&self) -> u32 {
        self.replay.machine.census.started
    }

    fn has_failed(&mut self, moment: Moment) -> bool {
        let faults = match (self.goal, moment) {
            (Goal::State(state, started), Moment::AfterTurns) => {
                return self.final_state().as_ref() == Some(state) && self.started() == *started;
            }
            (Goal::Trap, Moment::AfterTurns) => {
                let (state, packed) = (self.final_state(), PackedProgram::new(self.setup));
                return state
                    .is_some_and(|state| endless_path(&packed, &state, MOST_WORDS_OF_A_TRAP, self.budget).is_some());
            }
            (_, Moment::AfterStep) => self.replay.faults_of_last_step(),
            (_, Moment::Standstill) if !self.replay.is_obstructed => Vec::from_iter(self.replay.machine.final_fault()),
            _ => Vec::new(),
        };
        let is_wanted = |fault: &Fault| match self.goal {
            Goal::Fault(wanted) => fault == wanted,
            Goal::Kind(kind) => fault.kind == *kind,
            Goal::State(..) | Goal::Trap => false,
        };
        self.met = faults.into_iter().filter(is_wanted).collect();
        !self.met.is_empty()
    }
}
