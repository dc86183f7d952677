//! The states at each distance from the initial one, which are also the set of visited states.
//!
//! Each state is kept once, in its level. An index leads from a block to one level that has it.

mod chunks;
mod index;

use super::state_set::{Block, Key, Members, StateSet};
use chunks::{BLOCKS_OF_A_CHUNK, Chunks};
use index::Index;
use rayon::ThreadPool;
use rayon::prelude::*;
use smallvec::SmallVec;

/// Fewer are indexed on one thread.
const CHUNKS_WORTH_SHARING: usize = 64;

pub struct Levels {
    chunks: Chunks,
    /// For each level, its first chunk and the number of blocks before it.
    starts: Vec<(usize, usize)>,
    blocks: usize,
    newest: Vec<Members>,
    index: Index,
    /// For a block that is in several levels, the members that the index does not lead to.
    recurring: StateSet,
}

impl Levels {
    pub fn new(threads: usize) -> Levels {
        let (chunks, starts, blocks, newest) = Default::default();
        Levels { chunks, starts, blocks, newest, index: Index::new(), recurring: StateSet::new(threads) }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn blocks_before(&self, level: usize) -> usize {
        self.starts[level].1
    }

    pub fn newest(&self) -> &[Members] {
        &self.newest
    }

    pub fn iter(&self, level: usize) -> impl Iterator<Item = Members> {
        let end = self.starts.get(level + 1).map_or(self.chunks.count(), |next| next.0);
        (self.starts[level].0..end).flat_map(|chunk| self.chunks.read(chunk))
    }

    pub fn to_vec(&self, level: usize) -> Vec<Members> {
        self.iter(level).collect()
    }

    /// Adds the level that `fill` puts into an empty vector, sorted and with each block once.
    pub fn push(&mut self, pool: Option<&ThreadPool>, fill: impl FnOnce(&mut Vec<Members>)) {
        self.newest.clear();
        fill(&mut self.newest);
        let mut first_unindexed = self.chunks.count();
        self.starts.push((first_unindexed, self.blocks));
        self.chunks.extend(&self.newest);
        self.blocks += self.newest.len();
        if !self.index.has_room_for(self.blocks, self.chunks.count()) {
            self.index.clear_for(self.blocks, self.chunks.count());
            first_unindexed = 0;
        }
        let unindexed = first_unindexed..self.chunks.count();
        match pool.filter(|_| unindexed.len() >= CHUNKS_WORTH_SHARING) {
            Some(pool) => pool.install(|| unindexed.into_par_iter().for_each(|chunk| self.add_to_index(chunk))),
            None => unindexed.for_each(|chunk| self.add_to_index(chunk)),
        }
    }

    fn add_to_index(&self, chunk: usize) {
        let blocks: SmallVec<[Members; BLOCKS_OF_A_CHUNK]> = self.chunks.read(chunk).collect();
        self.fetch(&blocks);
        for &members @ (block, _) in &blocks {
            if !self.index.add(block, chunk, |other| self.members_in(other, block) != 0) {
                self.recurring.extend(members);
            }
        }
    }

    /// Makes the look-ups of these blocks wait for the memory together, and not one after another.
    #[inline]
    pub fn fetch(&self, blocks: &[Members]) {
        std::hint::black_box(blocks.iter().fold(0, |all, &(block, _)| all | self.index.first_slot(block)));
    }

    fn members_in(&self, chunk: usize, block: Block) -> u64 {
        self.chunks.read(chunk).find(|members| members.0 == block).map_or(0, |members| members.1)
    }

    /// Those in any level.
    #[inline]
    pub fn members(&self, block: Block) -> u64 {
        let mut bits = 0;
        self.index.visit_chunks(block, |chunk| bits |= self.members_in(chunk, block));
        if bits == 0 { 0 } else { bits | self.recurring.members(block) }
    }

    pub fn contains(&self, key: Key) -> bool {
        self.members(key.block) & key.mask() != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::{btree_map, vec};
    use proptest::prelude::*;
    use std::collections::BTreeMap;

    fn block() -> impl Strategy<Value = Block> {
        let word = prop_oneof![8 => 0..2u32, 1 => Just(u32::MAX), 1 => Just(1 << 31), 1 => any::<u32>()];
        proptest::array::uniform4(word).prop_map(Block)
    }

    fn mask() -> impl Strategy<Value = u64> {
        let few_bits = vec(0..64u32, 1..10).prop_map(|bits| bits.iter().fold(0, |mask, bit| mask | 1 << bit));
        prop_oneof![few_bits, 1..=u64::MAX]
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn levels_hold_exactly_what_was_pushed(pushed in vec(btree_map(block(), mask(), 0..60), 1..12)) {
            let mut levels = Levels::new(1);
            let mut expected: BTreeMap<Block, u64> = pushed.iter().flatten().map(|(&block, _)| (block, 0)).collect();
            for level in &pushed {
                levels.push(None, |members| members.extend(level.clone()));
                level.iter().for_each(|(&block, bits)| *expected.entry(block).or_default() |= bits);
                for (&block, &bits) in &expected {
                    prop_assert_eq!(levels.members(block), bits);
                }
            }
            for (depth, level) in pushed.into_iter().enumerate() {
                prop_assert_eq!(levels.to_vec(depth), Vec::from_iter(level));
            }
        }
    }
}
