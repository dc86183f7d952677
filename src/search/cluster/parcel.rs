//! States on their way to another process.
//!
//! Ids are local to a process. A sender defines each of its ids once, by the part's content, and the
//! receiver keeps a dictionary from the sender's ids to its own.

use crate::search::PackedModel;
use crate::search::portable::Table;
use crate::search::state_set::{Key, Members, keys};
use crate::search::tree::{Forest, Packer};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Parcel {
    /// For each table.
    definitions: [Vec<(u32, Vec<u8>)>; 2],
    runs: Vec<Run>,
}

/// States that differ in their first word alone.
#[derive(Clone, Serialize, Deserialize)]
struct Run {
    rest: Vec<u32>,
    /// The lowest first word of a block, and a bit for it and each of the next.
    firsts: Vec<(u32, u64)>,
}

/// What this process and one peer have told each other.
#[derive(Default)]
pub struct Line {
    defined: [FixedBitSet; 2],
    dictionary: [FxHashMap<u32, u32>; 2],
}

impl Line {
    pub fn wrap<S: PackedModel>(
        &mut self,
        model: &S,
        forest: &Forest,
        packer: &mut Packer,
        states: &[Members],
    ) -> Parcel {
        let mut parcel = Parcel::default();
        let mut define = |table: Table, word: u32| {
            let defined = &mut self.defined[table as usize];
            if !defined.contains(word as usize) {
                defined.grow_and_insert(word as usize);
                parcel.definitions[table as usize].push((word, model.export(table, word)));
            }
        };
        let first_key = |members: Members| keys(members).next().expect("a block has a member");
        let mut runs = Vec::new();
        for run in states.chunk_by(|&a, &b| first_key(a).roots() == first_key(b).roots()) {
            let rest = packer.unpack(forest, first_key(run[0]))[1..].to_vec();
            rest.iter().for_each(|&word| define(Table::Rest, word));
            run.iter().flat_map(|&members| keys(members)).for_each(|key| define(Table::First, forest.first_word(key)));
            let firsts = run
                .iter()
                .map(|&members| (forest.first_word(first_key(members)), members.1 >> members.1.trailing_zeros()));
            runs.push(Run { rest, firsts: firsts.collect() });
        }
        Parcel { runs, ..parcel }
    }

    /// Gives the states in the order in which they were wrapped.
    pub fn unwrap<S: PackedModel>(
        &mut self,
        model: &S,
        forest: &Forest,
        packer: &mut Packer,
        parcel: Parcel,
        mut receive: impl FnMut(Key),
    ) {
        for (table, definitions) in Table::BOTH.into_iter().zip(parcel.definitions) {
            self.dictionary[table as usize]
                .extend(definitions.iter().map(|(word, part)| (*word, model.import(table, part))));
        }
        let [firsts_here, rest_here] = &self.dictionary;
        let mut state = Vec::new();
        for Run { rest, firsts } in parcel.runs {
            state.clear();
            state.extend([0].into_iter().chain(rest.iter().map(|word| rest_here[word])));
            let roots = packer.pack(forest, 0, &state).roots();
            for (lowest, mut bits) in firsts {
                while bits != 0 {
                    receive(forest.key(firsts_here[&(lowest + bits.trailing_zeros())], roots));
                    bits &= bits - 1;
                }
            }
        }
    }
}
