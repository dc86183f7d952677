//! The step cache for steps that leave the other activities alone but may renumber the shared
//! objects, since they relink them, leave garbage or release records.
//!
//! It learns from runs of the whole machine. The new shared part, the mover's and the new numbers
//! follow from the old two parts and from which objects the others keep alive. Another activity's
//! new part follows from its old one and the new numbers.

use super::lineup::Lineup;
use crate::search::{Budget, Expansion};
use crate::vm::machine::{ActivityId, Machine, ObjectId};
use crate::vm::runner::Runner;
use crate::vm::state::rank;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

const MOST_ENTRIES: usize = 1 << 20;

/// The shared part and the mover's, before a step.
type Parts = (u32, u32);
/// A bit for each object at risk, set if another activity refers to it.
type Kept = SmallVec<[u64; 1]>;

#[derive(Default)]
pub struct Renumberings {
    /// The objects that neither the statics nor the mover reach after its step, sorted.
    at_risk: FxHashMap<Parts, SmallVec<[ObjectId; 4]>>,
    steps: FxHashMap<(Parts, Kept), Step>,
    /// For each old number, the new one.
    numberings: IndexSet<Box<[u32]>, FxBuildHasher>,
    /// By a numbering and the part of an activity that stands by.
    bystanders: FxHashMap<(u32, u32), u32>,
    /// In `at_risk` and `numberings`.
    listed_objects: usize,
    successor: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Step {
    shared: u32,
    /// Unless it ends.
    mover: Option<u32>,
    numbering: u32,
}

impl Renumberings {
    /// For an enabled step that has [`Fit::Renumbers`](super::lineup::Fit).
    pub fn expand_choice(
        &mut self,
        lineup: &Lineup<'_>,
        runner: &mut Runner<'_>,
        state: &[u32],
        position: u32,
        budget: &Budget,
        out: &mut Expansion,
    ) {
        if self.recall(lineup, runner, state, position).is_some() {
            return out.push(position, |words| words.extend_from_slice(&self.successor));
        }
        runner.expand_choice(state, position, budget, out);
        if let Some((_, successor)) = out.last_successor().filter(|&(choice, _)| choice == position) {
            self.learn(lineup, runner, state, position, successor[0]);
        }
    }

    /// Sets `successor`.
    fn recall(&mut self, lineup: &Lineup<'_>, runner: &Runner<'_>, state: &[u32], position: u32) -> Option<()> {
        let parts = (state[0], state[1 + position as usize]);
        let step = *self.steps.get(&(parts, kept(self.at_risk.get(&parts)?, lineup, position)))?;
        self.successor.clear();
        self.successor.push(step.shared);
        for (at, &part) in (0..).zip(&state[1..]) {
            let renumbered = || self.bystanders.get(&(step.numbering, part)).copied();
            self.successor.extend(if at == position { step.mover } else { Some(renumbered()?) });
        }
        if runner.setup.settings.reductions.symmetry {
            self.successor[1..].sort_by_key(|&part| rank(runner.setup.store.activities.get(part)));
        }
        Some(())
    }

    /// `runner` has just taken the step, and frozen its machine.
    fn learn(&mut self, lineup: &Lineup<'_>, runner: &Runner<'_>, state: &[u32], position: u32, shared: u32) {
        let Runner { machine, freezer, .. } = runner;
        let Some(numbers) = freezer.new_numbers(machine) else { return };
        if self.steps.len() + self.bystanders.len() + self.listed_objects / 8 > MOST_ENTRIES {
            *self = Renumberings::default();
        }
        let numbering = self.numberings.get_index_of(numbers).unwrap_or_else(|| {
            self.listed_objects += numbers.len();
            self.numberings.insert_full(numbers.into()).0
        }) as u32;
        let mut mover = None;
        for &(id, part) in &freezer.order {
            if id == position {
                mover = Some(part);
            } else {
                let known = self.bystanders.insert((numbering, state[1 + id as usize]), part);
                assert!(known.is_none_or(|known| known == part), "a step changed an activity that stood by");
            }
        }
        let parts = (state[0], state[1 + position as usize]);
        let at_risk = self.at_risk.entry(parts).or_insert_with(|| {
            let at_risk = out_of_reach(machine, mover.map(|_| position));
            self.listed_objects += at_risk.len();
            at_risk
        });
        self.steps.insert((parts, kept(at_risk, lineup, position)), Step { shared, mover, numbering });
    }
}

fn out_of_reach(machine: &Machine<'_>, mover: Option<ActivityId>) -> SmallVec<[ObjectId; 4]> {
    let own_roots = mover.into_iter().flat_map(|id| machine.activities[id].roots());
    let is_reached = machine.heap.reachable(own_roots.chain(machine.static_roots()).collect());
    (0..machine.heap.pinned).filter(|&id| !is_reached[id as usize]).collect()
}

fn kept(at_risk: &[ObjectId], lineup: &Lineup<'_>, position: u32) -> Kept {
    let mut kept = Kept::from_elem(0, at_risk.len().div_ceil(64));
    let others = || lineup.classes.iter().filter(|class| class.position != position || class.size > 1);
    for (nth, object) in at_risk.iter().enumerate() {
        let is_kept = others().any(|class| class.part.1.roots.binary_search(object).is_ok());
        kept[nth / 64] |= u64::from(is_kept) << (nth % 64);
    }
    kept
}
