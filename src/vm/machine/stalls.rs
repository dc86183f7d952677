//! Which stalled activities a step may have enabled, so that a simulation need not try them all again.

use super::ObjectId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Default)]
pub struct Stalls {
    /// What the step has read, within a block.
    reads: Vec<(ObjectId, usize)>,
    waiting: FxHashMap<(ObjectId, usize), SmallVec<[u32; 2]>>,
    /// By their ordinals, those whose guards have read something that was written since.
    pub stirred: Vec<u32>,
}

impl Stalls {
    pub fn begin_step(&mut self) {
        self.reads.clear();
    }

    pub(super) fn note(&mut self, slot: (ObjectId, usize), is_write: bool, is_in_block: bool) {
        if is_write && !self.waiting.is_empty() {
            self.stirred.extend(self.waiting.remove(&slot).into_iter().flatten());
        } else if !is_write && is_in_block {
            self.reads.push(slot);
        }
    }

    /// After a step that has stalled. Says whether it was a guard that a write has to change.
    pub fn put_to_sleep(&mut self, ordinal: u32) -> bool {
        for &slot in &self.reads {
            let waiting = self.waiting.entry(slot).or_default();
            waiting.extend((waiting.last() != Some(&ordinal)).then_some(ordinal));
        }
        !self.reads.is_empty()
    }
}
