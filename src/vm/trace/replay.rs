//! Runs a schedule on the unreduced machine, one visible step at a time.

use crate::model::{Contact, Kind};
use crate::schedule::Schedule;
use crate::search::{Budget, Fault};
use crate::vm::analysis::{Facts, Site};
use crate::vm::machine::{Activity, ActivityId, Event, Failure, Grain, LEAST_FUEL, LogEntry, Machine, Status};
use crate::vm::runner::Setup;

static FINEST: Grain = Grain::FINEST;

/// The calls and loop iterations, and the words allocated, that take about as long as a visible step.
const FUEL_OF_A_STEP: u64 = 32;
const WORDS_OF_A_STEP: u64 = 64;
/// The pauses in all that tell a long computation from an endless one.
const PAUSES_OF_PATIENCE: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Went {
    OneStep,
    /// It paused before it came to a visible step.
    OnLooping,
    Nowhere,
}

#[derive(Clone, Copy)]
pub struct Race {
    /// The number of the visible step that made the earlier access.
    pub earlier_step: u64,
    sites: [Site; 2],
}

impl Race {
    pub fn fault(self, facts: &Facts<'_>) -> Fault {
        Fault::new(Kind::DataRace, self.sites.map(|site| facts.span(site)).into())
    }
}

pub struct Replay<'a> {
    pub machine: Machine<'a>,
    /// For each ordinal, until it ends.
    ids: Vec<Option<ActivityId>>,
    budget: &'a Budget,
    /// The one that the last step showed.
    pub race: Option<Race>,
    /// For each visible step, where it accessed memory, while races are observed.
    access_sites: Vec<Site>,
    /// An activity has met something that is not modelled, or a limit, and only seems to be blocked.
    pub is_obstructed: bool,
    /// What the last attempt looked at before it gave up.
    refused: Vec<Contact>,
    attempts: u64,
    fuel_burnt: u64,
}

impl<'a> Replay<'a> {
    pub fn new(setup: &Setup<'a>, observes_races: bool, budget: &'a Budget) -> Replay<'a> {
        let mut machine = Machine::new(setup.facts, setup.settings, &FINEST);
        machine.boot();
        machine.watch.log = Some(Vec::new());
        machine.watch.observes_races = observes_races;
        Replay {
            machine,
            ids: vec![Some(0)],
            budget,
            race: None,
            access_sites: Vec::new(),
            is_obstructed: false,
            refused: Vec::new(),
            attempts: 0,
            fuel_burnt: 0,
        }
    }

    /// At the end of `schedule`.
    pub fn after(
        setup: &Setup<'a>,
        observes_races: bool,
        schedule: &Schedule,
        budget: &'a Budget,
    ) -> Result<Replay<'a>, String> {
        let mut replay = Replay::new(setup, observes_races, budget);
        schedule.choices().try_for_each(|ordinal| replay.take(ordinal, |_, _| {}))?;
        Ok(replay)
    }

    /// `None` once it has ended.
    pub fn activity(&self, ordinal: u32) -> Option<&Activity> {
        Some(&self.machine.activities[(*self.ids.get(ordinal as usize)?)?])
    }

    /// So far, in visible steps.
    pub fn work(&self) -> u64 {
        self.attempts + self.fuel_burnt / FUEL_OF_A_STEP + self.machine.heap.words_ever / WORDS_OF_A_STEP
    }

    pub fn take(&mut self, ordinal: u32, mut observe: impl FnMut(&Machine<'a>, &LogEntry)) -> Result<(), String> {
        let step = self.machine.step.visible_steps + 1;
        if self.try_step(ordinal, &mut observe) {
            Ok(())
        } else {
            Err(format!("step {step} is not enabled without reductions"))
        }
    }

    fn try_step(&mut self, ordinal: u32, observe: &mut impl FnMut(&Machine<'a>, &LogEntry)) -> bool {
        loop {
            match self.run_on(ordinal, &mut *observe) {
                Went::OnLooping => {}
                went => return went == Went::OneStep,
            }
        }
    }

    pub fn run_on(&mut self, ordinal: u32, mut observe: impl FnMut(&Machine<'a>, &LogEntry)) -> Went {
        self.attempts += 1;
        self.refused.clear();
        if self.budget.poll_in_round(self.attempts as usize) || self.budget.spent().is_some() {
            self.is_obstructed = true;
            return Went::Nowhere;
        }
        let Some(&Some(id)) = self.ids.get(ordinal as usize) else { return Went::Nowhere };
        if !matches!(self.machine.activities[id].status, Status::Running | Status::Poised | Status::Paused) {
            return Went::Nowhere;
        }
        let before = self.machine.step.visible_steps;
        self.race = None;
        // Running on after the step can meet an obstacle that the search never got to.
        let is_halted = self.machine.single_step(id, self.budget).is_err();
        self.is_obstructed |= is_halted;
        let activity = &self.machine.activities[id];
        if !activity.frames.is_empty() {
            self.fuel_burnt += (LEAST_FUEL - activity.run.fuel).max(0) as u64;
        }
        let log = self.machine.watch.log.replace(Vec::new()).unwrap_or_default();
        let went = match self.machine.step.visible_steps > before {
            true => Went::OneStep,
            false if !is_halted && activity.status == Status::Paused => Went::OnLooping,
            false => {
                self.refused.extend(log.iter().filter_map(|entry| entry.event.contact(&self.machine.heap)));
                return Went::Nowhere;
            }
        };
        for entry in log {
            match entry.event {
                Event::Spawned { id, .. } => self.ids.push(Some(id)),
                Event::Ended { .. } => self.ids[ordinal as usize] = None,
                Event::Accessed { .. } if self.machine.watch.observes_races => {
                    self.access_sites.resize(self.machine.step.visible_steps as usize + 1, entry.site);
                }
                Event::Raced(earlier_step) => {
                    self.race =
                        Some(Race { earlier_step, sites: [self.access_sites[earlier_step as usize], entry.site] });
                }
                _ => {}
            }
            observe(&self.machine, &entry);
        }
        went
    }

    /// Lets every activity try to go on. None may get further than a false guard. Gives what those
    /// that are blocked in the library have looked at.
    pub fn confirm_stuck(
        &mut self,
        mut observe: impl FnMut(&Machine<'a>, &LogEntry),
    ) -> Result<Vec<(u32, Contact)>, String> {
        let (mut has_progressed, mut refused) = (self.machine.activities.count() == 0, Vec::new());
        for ordinal in 0..self.ids.len() as u32 {
            while !has_progressed
                && self.try_step(ordinal, &mut |machine, entry| {
                    has_progressed |= matches!(
                        entry.event,
                        Event::LeftBlock
                            | Event::Ended { .. }
                            | Event::Spawned { .. }
                            | Event::Advancing { .. }
                            | Event::Joined { .. }
                    );
                    observe(machine, entry);
                })
            {}
            refused.extend(self.refused.iter().map(|&contact| (ordinal, contact)));
        }
        if has_progressed { Err("an activity can still go on".into()) } else { Ok(refused) }
    }

    /// Where the activities are that take part in `round`, or that loop without a visible step.
    pub fn busy_activities(&mut self, round: &Schedule) -> Vec<(u32, Site)> {
        let mut pauses = 0;
        while pauses < PAUSES_OF_PATIENCE && self.machine.catch_up(self.budget).is_ok() {
            match self.machine.activities.iter().filter(|activity| activity.status == Status::Paused).count() {
                0 => break,
                paused => pauses += paused,
            }
        }
        let movers: rustc_hash::FxHashSet<u32> = round.runs().iter().map(|&(ordinal, _)| ordinal).collect();
        let activities = self.machine.activities.iter();
        let busy =
            activities.filter(|activity| activity.status == Status::Paused || movers.contains(&activity.run.ordinal));
        busy.map(|activity| (activity.run.ordinal, activity.site(self.machine.facts))).collect()
    }

    pub fn failure(&self, fault: &Fault) -> Option<Failure> {
        self.machine.step.failures.iter().rev().find(|failure| failure.fault(self.machine.facts) == *fault).copied()
    }

    pub fn faults_of_last_step(&self) -> Vec<Fault> {
        let Machine { facts, step, .. } = &self.machine;
        let race = self.race.map(|race| race.fault(facts));
        let failures = step.failures.iter().rev().take_while(|failure| failure.visible_steps == step.visible_steps);
        race.into_iter().chain(failures.map(|failure| failure.fault(facts))).collect()
    }
}
