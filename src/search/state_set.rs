//! Exact sets of packed states.
//!
//! States that differ only in the low six bits of their first word share a block: one table entry
//! with a bit for each. Where many heaps meet the same activities, a state costs about a bit.

use super::intern::SHARDS;
use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::hash::{Hash, Hasher};

/// Three roots that stand for all words but the first, then the high bits of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Block(pub [u32; 4]);

impl Block {
    /// Orders blocks as `Ord` does, without a branch for each word.
    #[inline]
    pub fn rank(self) -> u128 {
        self.0.iter().fold(0, |rank, &word| rank << 32 | u128::from(word))
    }
}

impl Hash for Block {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let [a, b, c, d] = self.0.map(u64::from);
        // A folded product, since the ids are small and differ in few bits.
        let product =
            u128::from((a << 32 | b) ^ 0x243f_6a88_85a3_08d3) * u128::from((c << 32 | d) ^ 0x9e37_79b9_7f4a_7c15);
        hasher.write_u64(product as u64 ^ (product >> 64) as u64);
    }
}

/// A packed state. Equal keys are equal states, and the other way round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Key {
    pub block: Block,
    bit: u8,
}

impl Key {
    #[inline]
    pub fn new(first_word: u32, [a, b, c]: [u32; 3]) -> Key {
        Key { block: Block([a, b, c, first_word >> 6]), bit: (first_word & 63) as u8 }
    }

    pub fn first_word(self) -> u32 {
        self.block.0[3] << 6 | u32::from(self.bit)
    }

    pub fn roots(self) -> [u32; 3] {
        let [a, b, c, _] = self.block.0;
        [a, b, c]
    }

    #[inline]
    pub fn mask(self) -> u64 {
        1 << self.bit
    }
}

/// Some states of one block.
pub type Members = (Block, u64);

pub fn keys((block, mut bits): Members) -> impl Iterator<Item = Key> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as u8)?;
        bits &= bits - 1;
        Some(Key { block, bit })
    })
}

pub struct StateSet(DashMap<Block, u64, FxBuildHasher>);

impl StateSet {
    pub fn new(threads: usize) -> StateSet {
        let shards = if threads == 1 { 2 } else { SHARDS.max(4 * threads).next_power_of_two() };
        StateSet(DashMap::with_hasher_and_shard_amount(FxBuildHasher, shards))
    }

    pub fn members(&self, block: Block) -> u64 {
        self.0.get(&block).map_or(0, |bits| *bits)
    }

    pub fn contains(&self, key: Key) -> bool {
        self.members(key.block) & key.mask() != 0
    }

    /// Returns the bits that were not there before.
    pub fn extend(&self, (block, bits): Members) -> u64 {
        let mut stored = self.0.entry(block).or_insert(0);
        let added = bits & !*stored;
        *stored |= bits;
        added
    }

    pub fn insert(&self, key: Key) {
        self.extend((key.block, key.mask()));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Members> {
        self.0.iter().map(|entry| (*entry.key(), *entry.value()))
    }

    pub fn block_count(&self) -> usize {
        self.0.len()
    }

    pub fn move_into(&self, taken: &mut Vec<Members>) {
        taken.reserve_exact(self.0.len());
        self.0.retain(|block, bits| {
            taken.push((*block, *bits));
            false
        });
        // Otherwise one wide level would make every later one slow to take.
        if self.0.capacity() > 4096 + 8 * taken.len() {
            self.0.shrink_to_fit();
        }
    }
}
