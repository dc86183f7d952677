//! What the searches of one grain share, and how each takes a step from a stored state.

use super::analysis::{Facts, Site};
use super::leap::{ENDING, LEAP, Leap, Reach, Survey, Surveyed, survey, wander};
use super::machine::{Assumption, Grain, Halt, Machine, Refinement, Status};
use super::settings::Settings;
use super::state::{Freezer, Store, thaw};
use crate::model::Kind;
use crate::search::{Budget, Expansion, Fault};
use crate::source::SourceMap;
use dashmap::{DashMap, DashSet};
use std::sync::OnceLock;

/// One search of a program, at one grain.
pub struct Setup<'a> {
    pub facts: &'a Facts<'a>,
    pub sources: &'a SourceMap,
    pub settings: &'a Settings,
    pub grain: &'a Grain,
    pub store: Store,
    /// The kinds of fault that end the search as soon as one is found.
    pub stops_at: Vec<Kind>,
    /// What the grain turned out to lack.
    pub wanted: DashSet<Refinement>,
    pub assumptions: DashSet<Assumption>,
    /// Those that took long. A state is expanded again for each path through it.
    pub surveys: DashMap<Vec<u32>, Survey>,
    /// Where an activity was running when a limit stopped it.
    pub interrupted_at: OnceLock<Site>,
}

impl<'a> Setup<'a> {
    pub fn new(facts: &'a Facts<'a>, sources: &'a SourceMap, settings: &'a Settings, grain: &'a Grain) -> Setup<'a> {
        Setup {
            facts,
            sources,
            settings,
            grain,
            store: Store::default(),
            stops_at: Vec::new(),
            wanted: DashSet::new(),
            assumptions: DashSet::new(),
            surveys: DashMap::new(),
            interrupted_at: OnceLock::new(),
        }
    }

    pub fn keep_assumptions(&self, machine: &Machine<'_>) {
        machine.step.assumptions.iter().for_each(|&assumption| _ = self.assumptions.insert(assumption));
    }
}

/// Takes steps on whole machines.
pub struct Runner<'a> {
    pub setup: &'a Setup<'a>,
    pub machine: Machine<'a>,
    pub freezer: Freezer,
}

impl<'a> Runner<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Runner<'a> {
        Runner { setup, machine: Machine::new(setup.facts, setup.settings, setup.grain), freezer: Freezer::default() }
    }

    pub fn thaw(&mut self, state: &[u32]) {
        thaw(&mut self.machine, &self.setup.store, state);
    }

    pub fn freeze(&mut self, words: &mut Vec<u32>) {
        self.freezer.freeze(&mut self.machine, &self.setup.store, words);
    }

    /// Runs a choice on the thawed machine until every activity has stopped.
    pub fn take(&mut self, choice: u32, budget: &Budget) -> Result<(), Halt> {
        let machine = &mut self.machine;
        if choice > LEAP {
            return wander(machine, choice.into(), Reach::ENDLESS, budget).map(drop);
        } else if choice == ENDING {
            machine.end_program();
        } else if choice as usize == machine.activities.count() {
            machine.resume_paused();
        } else {
            machine.choose(choice, budget)?;
        }
        machine.run_ready(budget)
    }

    pub fn survey(&mut self, state: &[u32], budget: &Budget) -> Surveyed {
        let Setup { store, surveys, stops_at, .. } = self.setup;
        if let Some(known) = surveys.get(state) {
            return Surveyed { survey: known.clone(), result: None, was_costly: false };
        }
        let surveyed = survey(&mut self.machine, |machine| thaw(machine, store, state), stops_at, budget);
        if surveyed.was_costly && budget.spent().is_none() {
            surveys.insert(state.into(), surveyed.survey.clone());
        }
        surveyed
    }

    /// The leap that the search has taken from `state`.
    pub fn find_leap(&mut self, state: &[u32], budget: &Budget) -> Option<Leap> {
        match self.survey(state, budget).survey {
            Survey::Proved(leap) | Survey::Met(leap) => Some(leap),
            Survey::Conflict(_) | Survey::Crowd(_) | Survey::Nothing => None,
        }
    }

    pub fn note_interruption(&self) {
        let running = self.machine.activities.iter().filter(|it| matches!(it.status, Status::Running | Status::Paused));
        let busiest = running.min_by_key(|activity| activity.run.fuel);
        busiest.into_iter().for_each(|activity| _ = self.setup.interrupted_at.set(activity.site(self.setup.facts)));
    }

    /// Says whether the choice was enabled.
    pub fn expand_choice(&mut self, state: &[u32], choice: u32, budget: &Budget, out: &mut Expansion) -> bool {
        if budget.poll() {
            return true;
        }
        self.thaw(state);
        let result = self.take(choice, budget);
        self.setup.keep_assumptions(&self.machine);
        let facts = self.setup.facts;
        out.faults.extend(self.machine.step.failures.iter().map(|failure| (failure.fault(facts), Some(choice))));
        match result {
            Ok(()) if self.machine.step.is_stalled => return false,
            Ok(()) => out.push(choice, |words| self.freeze(words)),
            Err(halt @ (Halt::Race(_, refinement) | Halt::Refine(refinement))) => {
                if let Halt::Race(site, _) = halt {
                    out.faults.push((Fault::new(Kind::DataRace, vec![facts.span(site)]), Some(choice)));
                }
                self.setup.wanted.insert(refinement);
                out.is_too_coarse = true;
            }
            Err(Halt::Obstacle(obstacle)) => out.obstacles.push(obstacle),
            Err(Halt::OutOfBudget | Halt::Unproved) => self.note_interruption(),
        }
        true
    }
}
