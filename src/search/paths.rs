//! Rebuilds paths from the stored levels.
//!
//! A backward pass finds the states that lie on a shortest path to a target; a forward pass then
//! takes the first choice that stays among them. The result depends only on the order of choices.

use super::engine::Engine;
use super::progress::Target;
use super::state_set::{Key, keys};
use super::workers::{Worker, lock};
use super::{Budget, Fault, Path, Space};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Mutex;

/// For the states of one level, a bit for each target that they lead to.
type Cone = FxHashMap<Key, u64>;

impl<S: Space> Engine<'_, S> {
    pub fn paths_to_faults(&self, targets: BTreeMap<Fault, Target>) -> Vec<(Fault, Path)> {
        let (faults, targets): (Vec<_>, Vec<_>) = targets.into_iter().unzip();
        let found = targets.chunks(u64::BITS as usize).flat_map(|batch| self.shortest_paths(batch));
        let with_last_choice = |(fault, (mut choices, state)): (Fault, (Vec<u32>, Key))| {
            choices.extend(self.with_worker(|worker| self.choice_showing(worker, state, &fault)));
            (fault, Path { choices, loop_start: None })
        };
        faults.into_iter().zip(found).map(with_last_choice).collect()
    }

    /// `None` if the fault lies in the state itself.
    pub fn choice_showing(&self, worker: &mut Worker<S>, state: Key, fault: &Fault) -> Option<u32> {
        self.expand_again(worker, state, &Budget::unlimited());
        worker
            .expansion
            .faults
            .iter()
            .find(|(shown, _)| shown == fault)
            .expect("a state shows the same faults each time")
            .1
    }

    pub fn initial_key(&self) -> Key {
        keys(self.levels[0][0]).next().expect("the first level holds the initial state")
    }

    /// For each of at most 64 targets, the choices that lead there and the state that they reach.
    pub fn shortest_paths(&self, targets: &[Target]) -> Vec<(Vec<u32>, Key)> {
        let budget = Budget::unlimited();
        let cones = self.cones(targets, &budget);
        let walk = |(index, target): (usize, &Target)| {
            let mut state = self.initial_key();
            let mut choices = Vec::new();
            for cone in &cones[1..=target.level] {
                let (choice, next) = self.with_worker(|worker| {
                    self.expand_again(worker, state, &budget);
                    let leads_there = |next: &Key| cone.get(next).is_some_and(|bits| bits >> index & 1 == 1);
                    *worker.successors.iter().find(|(_, next)| leads_there(next)).expect("a cone has no dead end")
                });
                choices.push(choice);
                state = next;
            }
            (choices, state)
        };
        targets.iter().enumerate().map(walk).collect()
    }

    fn cones(&self, targets: &[Target], budget: &Budget) -> Vec<Cone> {
        let deepest = targets.iter().map(|target| target.level).max().unwrap_or(0);
        let mut cones = vec![Cone::default(); deepest + 1];
        for (index, target) in targets.iter().enumerate() {
            for &state in &target.states {
                *cones[target.level].entry(state).or_insert(0) |= 1 << index;
            }
        }
        for level in (1..deepest).rev() {
            let below = &cones[level + 1];
            let found = Mutex::new(Vec::new());
            match *self.levels[level] {
                [only] if only.1.is_power_of_two() => {
                    lock(&found)
                        .extend(keys(only).map(|state| (state, below.values().fold(0, |all, bits| all | bits))));
                }
                _ => self.each_run(&self.levels[level], |worker, run| {
                    for state in run.iter().flat_map(|&members| keys(members)) {
                        self.expand_again(worker, state, budget);
                        let bits =
                            worker.successors.iter().filter_map(|(_, next)| below.get(next)).fold(0, |a, b| a | b);
                        if bits != 0 {
                            lock(&found).push((state, bits));
                        }
                    }
                }),
            }
            for (state, bits) in lock(&found).drain(..) {
                *cones[level].entry(state).or_insert(0) |= bits;
            }
        }
        cones
    }
}
