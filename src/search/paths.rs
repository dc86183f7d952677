//! Rebuilds paths from the stored levels.
//!
//! A backward pass finds the states that lie on a shortest path to a target; a forward pass then
//! takes the first choice that stays among them. The result depends only on the order of choices.

use super::engine::Engine;
use super::locking::lock;
use super::progress::Target;
use super::state_set::{Key, keys};
use super::workers::keys_within;
use super::{Budget, Fault, PackedModel, Path};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Mutex;

/// For the states of one level, a bit for each target that they lead to.
type Cone = FxHashMap<Key, u64>;

/// Without a path if a limit left no room to find it.
pub type Located = (Fault, Option<Path>);

impl<S: PackedModel> Engine<'_, S> {
    /// The nearest come first, and apart from the far ones, so that a limit takes the paths of those alone.
    pub fn paths_to_faults(&self, targets: BTreeMap<Fault, Target>) -> impl Iterator<Item = Located> {
        let mut batches = Vec::<(u32, Vec<Fault>, Vec<Target>)>::new();
        for (fault, target) in nearest_first(targets) {
            let cost = (1 + self.levels.blocks_before(target.level)).ilog(8);
            match batches.last_mut().filter(|batch| batch.0 == cost && batch.1.len() < u64::BITS as usize) {
                Some((_, faults, targets)) => {
                    faults.push(fault);
                    targets.push(target);
                }
                None => batches.push((cost, vec![fault], vec![target])),
            }
        }
        batches.into_iter().flat_map(|(_, faults, targets)| {
            let path = |(choices, _)| Path { choices, loop_start: None };
            faults.into_iter().zip(self.shortest_paths(&targets).into_iter().map(move |found| found.map(path)))
        })
    }

    pub fn initial_key(&self) -> Key {
        self.levels.iter(0).flat_map(keys).next().expect("the first level holds the initial state")
    }

    /// For each of at most 64 targets, the choices that show it and its state among them.
    pub fn shortest_paths(&self, targets: &[Target]) -> Vec<Option<(Vec<u32>, Key)>> {
        let budget = self.budget.overtime();
        let cones = self.cones(targets, budget);
        let walk = |(index, target): (usize, &Target)| {
            let mut state = self.initial_key();
            let mut choices = Vec::new();
            for cone in &cones.as_ref()?[1..=target.level] {
                let (choice, next) = self.with_worker(|worker| {
                    self.expand_again(worker, state, budget);
                    let leads_there = |next: &Key| cone.get(next).is_some_and(|bits| bits >> index & 1 == 1);
                    let found = worker.successors.iter().find(|(_, next)| leads_there(next));
                    (!budget.poll()).then(|| *found.expect("a cone has no dead end"))
                })?;
                choices.push(choice);
                state = next;
            }
            choices.extend(target.states.iter().find(|(key, _)| *key == state).expect("a cone ends at its target").1);
            Some((choices, state))
        };
        targets.iter().enumerate().map(walk).collect()
    }

    fn cones(&self, targets: &[Target], budget: &Budget) -> Option<Vec<Cone>> {
        let deepest = targets.iter().map(|target| target.level).max().unwrap_or(0);
        let mut cones = vec![Cone::default(); deepest + 1];
        for (index, target) in targets.iter().enumerate() {
            for &(state, _) in &target.states {
                *cones[target.level].entry(state).or_insert(0) |= 1 << index;
            }
        }
        for level in (1..deepest).rev() {
            let below = &cones[level + 1];
            let found = Mutex::new(Vec::new());
            let blocks = self.levels.to_vec(level);
            match *blocks {
                [only] if only.1.is_power_of_two() => {
                    lock(&found)
                        .extend(keys(only).map(|state| (state, below.values().fold(0, |all, bits| all | bits))));
                }
                _ => self.each_run(&blocks, |worker, run| {
                    for state in keys_within(run, budget) {
                        self.expand_again(worker, state, budget);
                        let bits =
                            worker.successors.iter().filter_map(|(_, next)| below.get(next)).fold(0, |a, b| a | b);
                        if bits != 0 {
                            lock(&found).push((state, bits));
                        }
                    }
                }),
            }
            if budget.poll() {
                return None;
            }
            for (state, bits) in lock(&found).drain(..) {
                *cones[level].entry(state).or_insert(0) |= bits;
            }
        }
        Some(cones)
    }
}

pub fn nearest_first(targets: BTreeMap<Fault, Target>) -> Vec<(Fault, Target)> {
    let mut targets = Vec::from_iter(targets);
    targets.sort_by_key(|(_, target)| target.level);
    targets
}
