//! Random schedules on a machine that is never frozen, so that a step costs the same however many
//! activities there are. The scheduler decides at the same choices as the search would.

use super::analysis::Facts;
use super::machine::{ActivityId, Halt, LEAST_FUEL, Status, Stopover};
use super::refining::at_sufficient_grain;
use super::runner::{Runner, Setup};
use super::settings::Settings;
use super::successors::PackedProgram;
use super::trace::{self, Cursor, Failing};
use crate::model::Kind;
use crate::schedule::{Sampling, Schedule, Simulation, Stride, Walk, sample};
use crate::search::{Budget, Fault, Options, Outcome, Path, endless_path};
use crate::source::SourceMap;

/// A pause stands for thousands of calls and loop iterations.
const STEPS_OF_A_PAUSE: u64 = 10;
/// Further stalled activities are tried again only after a write that concerns them.
const MOST_RETRIED: usize = 3;
const MOST_WORDS_OF_A_TRAP: usize = 200_000;

pub fn simulate(
    facts: &Facts<'_>,
    sources: &SourceMap,
    settings: &Settings,
    sampling: Sampling,
    options: &Options,
) -> Simulation {
    let (budget, mut tally) = (Budget::new(options), Default::default());
    let outcome = at_sufficient_grain(facts, sources, settings, &[], |PackedProgram { setup, .. }| {
        let start = || Stroll::new(setup, options, &budget);
        let simulation =
            sample(start, Some(Stroll::is_trapped), sampling, options, &budget).conclude(Stroll::report)?;
        tally = simulation.tally;
        Some(simulation.outcome)
    });
    Simulation { outcome, tally }
}

/// What a walk stopped at.
enum Met {
    Fault(Fault),
    Halt(Halt),
    /// A state that can never end, and the way from there into a loop.
    Trap(Cursor, Path),
}

struct Stroll<'a> {
    runner: Runner<'a>,
    options: &'a Options,
    budget: &'a Budget,
    schedule: Schedule,
    /// For each ordinal, the id that it has or had.
    ids: Vec<ActivityId>,
    /// The ordinals to offer next.
    offers: Vec<u32>,
    /// Those that another's step may enable without running them.
    parked: Vec<u32>,
    met: Option<Met>,
}

impl<'a> Stroll<'a> {
    fn new(setup: &'a Setup<'a>, options: &'a Options, budget: &'a Budget) -> Stroll<'a> {
        let mut runner = Runner::new(setup);
        runner.machine.boot();
        (runner.machine.watch.samples, runner.machine.watch.keeps_stalls) = (true, true);
        runner.machine.watch.stalls = Some(Box::default());
        let (schedule, parked) = Default::default();
        Stroll { runner, options, budget, schedule, ids: vec![0], offers: vec![0], parked, met: None }
    }

    /// `None` once it has ended.
    fn status(&self, ordinal: u32) -> Option<Status> {
        let activity = &self.runner.machine.activities[self.ids[ordinal as usize]];
        (activity.run.ordinal == ordinal && !activity.frames.is_empty()).then_some(activity.status)
    }

    /// Says what the step has met, and after how many visible steps in all.
    fn examine(&mut self, result: Result<(), Halt>) -> Option<(Met, u64)> {
        let machine = &mut self.runner.machine;
        let (failures, facts, steps) =
            (std::mem::take(&mut machine.step.failures), machine.facts, machine.step.visible_steps);
        let mut faults = failures.iter().map(|failure| (failure.fault(facts), failure.visible_steps));
        if let Some((fault, steps)) = faults.find(|(fault, _)| self.options.wants(fault)) {
            return Some((Met::Fault(fault), steps));
        }
        match result.err()? {
            Halt::Race(site, _) if !self.options.ignore.contains(&Kind::DataRace) => {
                Some((Met::Fault(Fault::new(Kind::DataRace, vec![facts.span(site)])), steps))
            }
            halt => Some((Met::Halt(halt), steps)),
        }
    }

    fn is_trapped(&mut self) -> bool {
        if self.met.is_none() && !self.options.ignore.contains(&Kind::Livelock) {
            let cursor = Cursor::of(&mut self.runner);
            let path =
                endless_path(&PackedProgram::new(self.runner.setup), &cursor.state, MOST_WORDS_OF_A_TRAP, self.budget);
            self.met = path.map(|path| Met::Trap(cursor, path));
        }
        self.met.is_some()
    }

    /// `None` if the grain has to be refined.
    fn report(self, outcome: &mut Outcome) -> Option<()> {
        let Stroll { runner: Runner { setup, .. }, schedule, met, budget, .. } = self;
        match met.expect("a walk that stopped has met something") {
            Met::Fault(fault) => {
                outcome.end_with(trace::present(setup, Failing { fault, schedule, lead_in: None }, budget))
            }
            Met::Trap(cursor, path) => {
                let livelock = Fault::new(Kind::Livelock, Vec::new());
                outcome.end_with(trace::explain_from(setup, cursor, schedule, &path, &livelock, budget));
            }
            Met::Halt(Halt::Obstacle(obstacle)) => outcome.end = outcome.blocked_by(obstacle),
            Met::Halt(Halt::Race(_, refinement) | Halt::Refine(refinement)) => {
                setup.wanted.insert(refinement);
                return None;
            }
            Met::Halt(Halt::OutOfBudget | Halt::Unproved) => {}
        }
        Some(())
    }
}

impl Walk for Stroll<'_> {
    fn offer(&mut self, offer: impl FnMut(u32)) {
        self.offers.drain(..).for_each(offer);
    }

    fn step(&mut self, ordinal: u32, _: bool) -> Stride {
        match self.status(ordinal) {
            Some(Status::Poised | Status::Paused) => {}
            Some(Status::Sleeping) => {
                self.parked.push(ordinal);
                return Stride::Blocked;
            }
            _ => return Stride::Blocked,
        }
        let (machine, id) = (&mut self.runner.machine, self.ids[ordinal as usize]);
        (machine.step.is_stalled, machine.watch.stops) = (false, Some(Vec::new()));
        machine.activities[id].run.fuel = LEAST_FUEL;
        machine.watch.stalls.iter_mut().for_each(|stalls| stalls.begin_step());
        let result = machine.choose(id, self.budget).and_then(|()| machine.run_ready(self.budget));
        let (is_stalled, stops) = (machine.step.is_stalled, machine.watch.stops.take().unwrap_or_default());
        self.runner.setup.keep_assumptions(&self.runner.machine);

        let met = self.examine(result);
        if is_stalled && met.is_none() || matches!(met, Some((Met::Halt(Halt::OutOfBudget), _))) {
            let may_sleep = self.parked.len() >= MOST_RETRIED && !self.runner.machine.has_stalled_for_a_time();
            let stalls = self.runner.machine.watch.stalls.as_mut().filter(|_| may_sleep);
            if !stalls.is_some_and(|stalls| stalls.put_to_sleep(ordinal)) {
                self.parked.push(ordinal);
            }
            return Stride::Blocked;
        }
        let end = met.as_ref().map_or(u64::MAX, |(_, steps)| *steps);
        self.ids.resize(self.runner.machine.census.started as usize, 0);
        for &Stopover { id, ordinal, visible_steps } in &stops {
            self.ids[ordinal as usize] = id;
            self.schedule.push(ordinal, visible_steps.map_or(0, |steps| steps.min(end) - self.schedule.steps()));
        }
        self.met = met.map(|(met, _)| met);
        self.offers.append(&mut self.parked);
        self.runner.machine.watch.stalls.iter_mut().for_each(|stalls| self.offers.append(&mut stalls.stirred));
        let mut weight = 1;
        for Stopover { ordinal, .. } in stops {
            match self.status(ordinal) {
                Some(Status::Poised | Status::Sleeping) => self.offers.push(ordinal),
                Some(Status::Paused) => {
                    self.offers.push(ordinal);
                    weight = STEPS_OF_A_PAUSE;
                }
                _ => {}
            }
        }
        if self.met.is_some() { Stride::Stopped } else { Stride::Took(weight) }
    }

    fn fails_at_standstill(&mut self) -> bool {
        self.met = self.runner.machine.final_fault().filter(|fault| self.options.wants(fault)).map(Met::Fault);
        self.met.is_some()
    }
}
