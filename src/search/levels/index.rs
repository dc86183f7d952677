//! Says in which chunks a block may be, in four bytes a block.
//!
//! A slot holds a chunk's number below some bits of the block's hash. Those only spare the reading
//! of most other chunks: whether a block is there is always decided by the chunk.

use crate::search::state_set::Block;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

const EMPTY: u32 = 0;
const MOST_PERCENT_FULL: usize = 85;
const PERCENT_FULL_AT_FIRST: usize = 55;
const FEWEST_SLOTS: usize = 64;

pub struct Index {
    slots: Vec<AtomicU32>,
    /// The bits of a slot that hold one more than the chunk's number.
    chunk_mask: u32,
}

impl Index {
    pub fn new() -> Index {
        let mut index = Index { slots: Vec::new(), chunk_mask: 0 };
        index.clear_for(0, 0);
        index
    }

    pub fn has_room_for(&self, blocks: usize, chunks: usize) -> bool {
        blocks * 100 <= self.slots.len() * MOST_PERCENT_FULL && chunks <= self.chunk_mask as usize
    }

    /// Leaves room to grow.
    pub fn clear_for(&mut self, blocks: usize, chunks: usize) {
        assert!(chunks <= u32::MAX as usize, "more than 2^32 chunks of states");
        let slots = FEWEST_SLOTS.max(blocks * 100 / PERCENT_FULL_AT_FIRST);
        self.slots.clear();
        self.slots.reserve_exact(slots);
        self.slots.resize_with(slots, || AtomicU32::new(EMPTY));
        self.chunk_mask = u32::try_from((2 * chunks + FEWEST_SLOTS).next_power_of_two() - 1).unwrap_or(u32::MAX);
    }

    /// Visits each chunk that was added for `block`, and a few others.
    #[inline]
    pub fn visit_chunks(&self, block: Block, mut visit: impl FnMut(usize)) {
        let (mut at, tag) = self.home(block);
        while let slot @ 1.. = self.slots[at].load(Relaxed) {
            if slot & !self.chunk_mask == tag {
                visit((slot & self.chunk_mask) as usize - 1);
            }
            at = self.after(at);
        }
    }

    /// Adds nothing, and says so, if one of the chunks that it meets `has_block`.
    #[inline]
    pub fn add(&self, block: Block, chunk: usize, has_block: impl Fn(usize) -> bool) -> bool {
        let (mut at, tag) = self.home(block);
        loop {
            let slot = self.slots[at].load(Relaxed);
            if slot == EMPTY {
                if self.slots[at].compare_exchange(EMPTY, tag | (chunk as u32 + 1), Relaxed, Relaxed).is_ok() {
                    return true;
                }
            } else if slot & !self.chunk_mask == tag && has_block((slot & self.chunk_mask) as usize - 1) {
                return false;
            } else {
                at = self.after(at);
            }
        }
    }

    #[inline]
    pub fn first_slot(&self, block: Block) -> u32 {
        self.slots[self.home(block).0].load(Relaxed)
    }

    /// The first slot to try, and the tag.
    #[inline]
    fn home(&self, block: Block) -> (usize, u32) {
        let hash = FxBuildHasher.hash_one(block);
        (((u128::from(hash) * self.slots.len() as u128) >> 64) as usize, hash as u32 & !self.chunk_mask)
    }

    #[inline]
    fn after(&self, at: usize) -> usize {
        if at + 1 == self.slots.len() { 0 } else { at + 1 }
    }
}
