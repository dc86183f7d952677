//! A machine that runs on from a state without being frozen, so that its objects keep their ids.

use super::Expanded;
use crate::model::Kind;
use crate::search::Budget;
use crate::vm::bytecode::Value;
use crate::vm::machine::{Access, ActivityId, Halt, Machine, Status, Variation};
use crate::vm::state::{Detail, likeness, thaw};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// How many times the fuel of the search a step gets before it is taken to loop.
const PATIENCE: i64 = 4;

/// The same for an activity whatever the order of steps. Those of the state have their positions.
pub type Name = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Went {
    Through,
    /// The activity could not move.
    Nowhere,
    /// It met a race, or something that is not modelled.
    Wrong,
    OnLooping,
    /// It needs a finer grain, for which nothing was claimed, or more time than is left.
    Beyond,
}

#[derive(Clone, Copy)]
struct Lineage {
    name: Name,
    /// The position of its ancestor in the state.
    origin: u32,
    children: u32,
}

pub struct Trial<'s, 'a> {
    pub machine: Machine<'a>,
    /// Those of the last step, each with the position of the activity that it goes back to.
    pub accesses: Vec<(u32, Access)>,
    /// By ordinal.
    lineages: Vec<Lineage>,
    fuel: i64,
    budget: &'s Budget,
}

impl<'s, 'a> Trial<'s, 'a> {
    pub(super) fn new(&Expanded { setup, state, budget, .. }: &Expanded<'s, 'a>, variation: Variation) -> Self {
        let mut machine = Machine::new(setup.facts, setup.settings, setup.grain);
        thaw(&mut machine, &setup.store, state);
        let count = state.len() as u32 - 1;
        (machine.census.started, machine.watch.trial, machine.watch.keeps_stalls) = (count, Some(variation), true);
        let fuel = PATIENCE * machine.activities.iter().map(|activity| activity.run.fuel).max().unwrap_or(0);
        for position in 0..count {
            let activity = &mut machine.activities[position];
            (activity.run.ordinal, activity.run.fuel) = (position, fuel);
            if let Variation::Junk(junk) = variation {
                activity.fill_dead_registers(setup.facts, Value::Boolean(junk));
            }
        }
        let lineages = (0..count).map(|origin| Lineage { name: origin.into(), origin, children: 0 }).collect();
        Trial { machine, accesses: Vec::new(), lineages, fuel, budget }
    }

    pub fn poised(&self) -> impl Iterator<Item = (Name, ActivityId)> {
        let poised = self.machine.activities.iter().filter(|activity| activity.status == Status::Poised);
        poised.map(|activity| (self.lineages[activity.run.ordinal as usize].name, activity.run.id))
    }

    /// The first step, by a choice of the state.
    pub fn begin(&mut self, choice: u32) -> Went {
        if (choice as usize) < self.lineages.len() {
            return self.take(choice.into());
        }
        self.machine.resume_paused();
        self.step(None)
    }

    pub fn take(&mut self, name: Name) -> Went {
        let Some((_, id)) = self.poised().find(|poised| poised.0 == name) else { return Went::Nowhere };
        self.machine.activities[id].run.fuel = self.fuel;
        self.step(Some(id))
    }

    fn step(&mut self, mut chosen: Option<ActivityId>) -> Went {
        self.accesses.clear();
        self.machine.step.is_stalled = false;
        while let Some(id) = chosen.or_else(|| self.machine.next_ready()) {
            let Machine { activities, watch, .. } = &mut self.machine;
            let ordinal = activities[id].run.ordinal as usize;
            watch.accesses = Some(Default::default());
            let result = match chosen.take() {
                Some(_) => self.machine.choose(id, self.budget),
                None => self.machine.run(id, self.budget),
            };
            self.note_deeds(ordinal);
            match result {
                Ok(()) if self.machine.activities[id].status == Status::Paused => return Went::OnLooping,
                Ok(()) => {}
                Err(Halt::Race(..) | Halt::Obstacle(_)) => return Went::Wrong,
                Err(Halt::Refine(_) | Halt::OutOfBudget | Halt::Unproved) => return Went::Beyond,
            }
        }
        match self.machine.step.is_stalled {
            true => Went::Nowhere,
            false if self.machine.activities.iter().any(|it| it.status == Status::Paused) => Went::OnLooping,
            false => Went::Through,
        }
    }

    fn note_deeds(&mut self, ordinal: usize) {
        let Lineage { name, origin, .. } = self.lineages[ordinal];
        let seen = self.machine.watch.accesses.take().unwrap_or_default().seen;
        self.accesses.extend(seen.iter().map(|seen| (origin, seen.access)));
        while self.lineages.len() < self.machine.census.started as usize {
            self.lineages[ordinal].children += 1;
            let name = FxBuildHasher.hash_one((name, self.lineages[ordinal].children));
            self.lineages.push(Lineage { name, origin, children: 0 });
        }
    }

    /// What two trials must agree on. Clears the dead registers.
    pub fn result(&mut self) -> (Vec<u8>, Vec<Kind>) {
        let mut failures: Vec<Kind> = self.machine.step.failures.iter().map(|failure| failure.kind).collect();
        failures.sort();
        let order: Vec<ActivityId> = self.machine.activities.ids().collect();
        (likeness(&mut self.machine, &order, Detail::Values), failures)
    }

    /// Whether it has the same result as `other`, as far as that is claimed.
    pub fn agrees_with(&mut self, other: &mut Trial<'_, '_>) -> bool {
        self.machine.step.has_offered || other.machine.step.has_offered || self.result() == other.result()
    }
}
