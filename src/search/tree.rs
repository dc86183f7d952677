//! Packs a state's words into a key, exactly, by interning them as a tree.
//!
//! This is the tree compression of "Parallel Recursive State Compression for Free", with four
//! children a node. States that agree on a range of words share that subtree.

use super::Interner;
use super::state_set::{Block, Key};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::Arc;

/// Marks a child as the id of a node rather than a word.
const NODE: u32 = 1 << 31;
const ABSENT: u32 = u32::MAX;
/// A thread's cache of nodes starts small, since most searches are, and grows as it misses.
const FEWEST_RECENT_NODES: usize = 1 << 8;
const MOST_RECENT_NODES: usize = 1 << 18;
/// Successors beyond this many are packed without looking at the previous state's.
const REMEMBERED_SUCCESSORS: usize = 32;

pub enum Forest {
    Shared(Interner<Block>),
    /// With compression off: a key's roots are all words but the first, as one piece, and the first.
    Whole(Interner<Arc<[u32]>>),
}

impl Forest {
    pub fn new(compress: bool) -> Forest {
        if compress { Forest::Shared(Interner::default()) } else { Forest::Whole(Interner::default()) }
    }

    #[inline]
    pub fn key(&self, first_word: u32, roots: [u32; 3]) -> Key {
        match self {
            Forest::Shared(_) => Key::new(first_word, roots),
            Forest::Whole(_) => Key::new(0, [roots[0], first_word, ABSENT]),
        }
    }

    #[inline]
    pub fn first_word(&self, key: Key) -> u32 {
        match self {
            Forest::Shared(_) => key.first_word(),
            Forest::Whole(_) => key.roots()[1],
        }
    }

    /// The nodes or pieces, in the order of their ids.
    pub fn entries(&self) -> impl Iterator<Item = &[u32]> {
        let count = match self {
            Forest::Shared(nodes) => nodes.count(),
            Forest::Whole(pieces) => pieces.count(),
        };
        (0..count).map(move |id| match self {
            Forest::Shared(nodes) => &nodes.get(id).0.0[..],
            Forest::Whole(pieces) => &pieces.get(id).0[..],
        })
    }

    pub fn add_entry(&self, entry: &[u32]) {
        match self {
            Forest::Shared(nodes) => {
                let node = Block(entry.try_into().expect("a node has four children"));
                nodes.intern(&node, || (node, ()))
            }
            Forest::Whole(pieces) => pieces.intern(entry, || (entry.into(), ())),
        };
    }

    fn append(&self, child: u32, words: &mut Vec<u32>) {
        match self {
            _ if child == ABSENT => {}
            Forest::Whole(pieces) => words.extend_from_slice(&pieces.get(child).0),
            Forest::Shared(_) if child & NODE == 0 => words.push(child),
            Forest::Shared(nodes) => nodes.get(child & !NODE).0.0.iter().for_each(|&child| self.append(child, words)),
        }
    }
}

/// Words after the first, with the roots that stand for them.
#[derive(Clone)]
struct Packed {
    words: Vec<u32>,
    roots: [u32; 3],
}

impl Default for Packed {
    fn default() -> Packed {
        Packed { words: Vec::new(), roots: [ABSENT; 3] }
    }
}

/// One thread's access to a forest. Neighbours in a level mostly differ in their first word alone,
/// and so do their successors; it remembers enough to pack those without a look-up.
pub struct Packer {
    state: Vec<u32>,
    state_roots: [u32; 3],
    successors: Vec<Packed>,
    recent: Vec<(Block, u32)>,
    misses: usize,
}

impl Packer {
    pub fn new() -> Packer {
        Packer { state: vec![0], state_roots: [ABSENT; 3], successors: Vec::new(), recent: Vec::new(), misses: 0 }
    }

    #[inline]
    pub fn unpack(&mut self, forest: &Forest, key: Key) -> &[u32] {
        if key.roots() != self.state_roots {
            self.state_roots = key.roots();
            self.state.truncate(1);
            let roots = if let Forest::Shared(_) = forest { 3 } else { 1 };
            key.roots()[..roots].iter().for_each(|&root| forest.append(root, &mut self.state));
        }
        self.state[0] = forest.first_word(key);
        &self.state
    }

    /// Packs the `nth` successor of the state that was unpacked last.
    #[inline]
    pub fn pack(&mut self, forest: &Forest, nth: usize, state: &[u32]) -> Key {
        let rest = &state[1..];
        let roots = match self.successors.get(nth) {
            Some(previous) if same(&previous.words, rest) => previous.roots,
            _ => self.pack_anew(forest, nth, rest),
        };
        forest.key(state[0], roots)
    }

    fn pack_anew(&mut self, forest: &Forest, nth: usize, rest: &[u32]) -> [u32; 3] {
        let mut roots = [ABSENT; 3];
        match forest {
            _ if rest.is_empty() => {}
            Forest::Whole(pieces) => roots[0] = pieces.intern(rest, || (rest.into(), ())),
            Forest::Shared(nodes) => {
                let third = rest.len().div_ceil(3);
                let same_shape = rest.len() + 1 == self.state.len();
                for (index, part) in rest.chunks(third).enumerate() {
                    let unchanged = same_shape && same(part, &self.state[1 + index * third..][..part.len()]);
                    roots[index] = if unchanged { self.state_roots[index] } else { self.subtree(nodes, part) };
                }
            }
        }
        if nth < REMEMBERED_SUCCESSORS {
            if self.successors.len() <= nth {
                self.successors.resize(nth + 1, Packed::default());
            }
            rest.clone_into(&mut self.successors[nth].words);
            self.successors[nth].roots = roots;
        }
        roots
    }

    fn subtree(&mut self, nodes: &Interner<Block>, words: &[u32]) -> u32 {
        let mut node = Block([ABSENT; 4]);
        match words {
            [word] => return *word,
            _ if words.len() <= 4 => node.0.iter_mut().zip(words).for_each(|(child, word)| *child = *word),
            _ => {
                let child_width = 1 << ((words.len() - 1).ilog2() & !1);
                for (child, part) in node.0.iter_mut().zip(words.chunks(child_width)) {
                    *child = self.subtree(nodes, part);
                }
            }
        }
        if self.misses >= 2 * self.recent.len() {
            self.misses = 0;
            if self.recent.len() < MOST_RECENT_NODES.min(1 + nodes.count() as usize) {
                self.recent = vec![(Block([ABSENT; 4]), ABSENT); FEWEST_RECENT_NODES.max(4 * self.recent.len())];
            }
        }
        let index = FxBuildHasher.hash_one(node) as usize & (self.recent.len() - 1);
        let slot = &mut self.recent[index];
        if slot.0 != node {
            self.misses += 1;
            *slot = (node, NODE | nodes.intern(&node, || (node, ())));
        }
        slot.1
    }
}

/// For a handful of words this beats the call to `memcmp` that `==` makes.
#[inline]
fn same(left: &[u32], right: &[u32]) -> bool {
    left.len() == right.len() && left.iter().zip(right).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::vec;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn keys_are_equal_exactly_for_equal_states(
            states in vec(prop_oneof![vec(0..2u32, 1..5), vec(0..200u32, 1..90)], 1..40),
            compress: bool,
        ) {
            let forest = Forest::new(compress);
            let mut packer = Packer::new();
            let mut keys = Vec::new();
            for (nth, state) in states.iter().enumerate() {
                let key = packer.pack(&forest, nth % 3, state);
                prop_assert_eq!(packer.unpack(&forest, key), state);
                keys.push(key);
            }
            for (state, key) in states.iter().zip(keys) {
                prop_assert_eq!(Packer::new().pack(&forest, 0, state), key);
            }
        }
    }
}
