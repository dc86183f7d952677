//! Random walks, for violations that lie deeper than the breadth-first search can get.
//!
//! They can only find a violation sooner; `verified` never rests on them. Their seed is fixed and
//! they run at fixed counts of states, so their results are the same on every run.

use super::engine::Engine;
use super::{Breadth, Expansion, Fault, PackedModel, Path};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Smaller searches are left alone, so their traces are always the shortest.
const FIRST_DIVE_AT_STATES: u64 = 1 << 18;
const GROWTH_BETWEEN_DIVES: u64 = 8;
const STATES_FOR_A_STEP: u64 = 256;
const SHORTEST_WALK: usize = 256;

impl<S: PackedModel> Engine<'_, S> {
    /// To be called after each level, with the number of states so far.
    pub fn dive_if_due(&self, states: u64) -> Option<(Fault, Path)> {
        if !self.is_dive_due(states) {
            return None;
        }
        let mut random = ChaCha8Rng::seed_from_u64(states);
        let (mut worker, mut expansion) = (self.model.worker(), Expansion::default());
        let (mut state, mut choices) = (self.model.initial(), Vec::new());
        for _ in (0..states / STATES_FOR_A_STEP).take_while(|_| !self.budget.poll()) {
            expansion.clear();
            self.model.expand(&mut worker, &state, Breadth::Reduced, self.budget, &mut expansion);
            let wanted = expansion.faults.iter().filter(|(fault, _)| self.options.wants(fault));
            if let Some((fault, choice)) = wanted.min() {
                choices.extend(choice);
                return Some((fault.clone(), Path { choices, loop_start: None }));
            }
            let count = expansion.successors().count();
            match expansion.successors().nth(random.random_range(0..count.max(1))) {
                Some((choice, next)) if choices.len() < SHORTEST_WALK + 4 * self.levels.count() => {
                    choices.push(choice);
                    next.clone_into(&mut state);
                }
                _ => (state, choices) = (self.model.initial(), Vec::new()),
            }
        }
        None
    }

    pub fn note_dive(&mut self, states: u64) {
        if self.is_dive_due(states) {
            self.progress.states_at_last_dive = states;
        }
    }

    pub fn is_dive_due(&self, states: u64) -> bool {
        !self.options.keep_going
            && states >= FIRST_DIVE_AT_STATES.max(self.progress.states_at_last_dive * GROWTH_BETWEEN_DIVES)
    }
}
