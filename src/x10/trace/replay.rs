//! Runs a schedule on the unreduced machine, one visible step at a time.

use crate::search::{Budget, Fault};
use crate::x10::machine::{ActivityId, Event, Failure, Grain, Machine, Record, Status};
use crate::x10::space::Setup;

static FINEST: Grain = Grain::FINEST;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Went {
    OneStep,
    /// It paused before it came to a visible step.
    OnLooping,
    Nowhere,
}

pub struct Replay<'a> {
    pub machine: Machine<'a>,
    /// For each ordinal, until it ends.
    ids: Vec<Option<ActivityId>>,
    budget: Budget,
    /// The earlier access of a race that the last step showed.
    pub raced_with: Option<u64>,
}

impl<'a> Replay<'a> {
    pub fn new(setup: &Setup<'a>, observes_races: bool) -> Replay<'a> {
        let mut machine = Machine::new(setup.code, setup.settings, &FINEST);
        machine.boot();
        machine.watch.records = Some(Vec::new());
        machine.watch.observes_races = observes_races;
        Replay { machine, ids: vec![Some(0)], budget: Budget::unlimited(), raced_with: None }
    }

    pub fn take(&mut self, ordinal: u32, mut observe: impl FnMut(&Machine<'a>, &Record)) -> Result<(), String> {
        let step = self.machine.step.visible_steps + 1;
        if self.try_step(ordinal, &mut observe) {
            Ok(())
        } else {
            Err(format!("step {step} is not enabled without reductions"))
        }
    }

    fn try_step(&mut self, ordinal: u32, observe: &mut impl FnMut(&Machine<'a>, &Record)) -> bool {
        loop {
            match self.run_on(ordinal, &mut *observe) {
                Went::OnLooping => {}
                went => return went == Went::OneStep,
            }
        }
    }

    pub fn run_on(&mut self, ordinal: u32, mut observe: impl FnMut(&Machine<'a>, &Record)) -> Went {
        let Some(&Some(id)) = self.ids.get(ordinal as usize) else { return Went::Nowhere };
        if !matches!(self.machine.activities[id].status, Status::Running | Status::Poised | Status::Paused) {
            return Went::Nowhere;
        }
        let before = self.machine.step.visible_steps;
        self.raced_with = None;
        // Running on after the step can meet an obstacle that the search never got to.
        let is_halted = self.machine.single_step(id, &self.budget).is_err();
        let records = self.machine.watch.records.replace(Vec::new()).unwrap_or_default();
        let went = match self.machine.step.visible_steps > before {
            true => Went::OneStep,
            false if !is_halted && self.machine.activities[id].status == Status::Paused => Went::OnLooping,
            false => return Went::Nowhere,
        };
        for record in records {
            match record.event {
                Event::Spawned { id, .. } => self.ids.push(Some(id)),
                Event::Ended { .. } => self.ids[ordinal as usize] = None,
                Event::Raced(earlier) => self.raced_with = Some(earlier),
                _ => {}
            }
            observe(&self.machine, &record);
        }
        went
    }

    /// Lets every activity try to go on. None may get further than a false guard.
    pub fn confirm_stuck(&mut self, mut observe: impl FnMut(&Machine<'a>, &Record)) -> Result<(), String> {
        let mut has_progressed = self.machine.activities.count() == 0;
        for ordinal in 0..self.ids.len() as u32 {
            while !has_progressed
                && self.try_step(ordinal, &mut |machine, record| {
                    has_progressed |= matches!(
                        record.event,
                        Event::LeftBlock
                            | Event::Ended { .. }
                            | Event::Spawned { .. }
                            | Event::Advancing { .. }
                            | Event::Joined { .. }
                    );
                    observe(machine, record);
                })
            {}
        }
        if has_progressed { Err("an activity can still go on".into()) } else { Ok(()) }
    }

    pub fn failure(&self, fault: &Fault) -> Option<Failure> {
        let is_wanted =
            |failure: &&Failure| failure.kind == fault.kind && fault.places == [self.machine.code.span(failure.site)];
        self.machine.step.failures.iter().rev().find(is_wanted).copied()
    }
}
