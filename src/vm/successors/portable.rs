//! What a checkpoint or another process needs of a program's search.

use super::PackedProgram;
use crate::search::{Portable, Table, from_bytes, to_bytes};
use crate::vm::machine::{Assumption, Refinement};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Serialize, Deserialize)]
struct Notes {
    grain: BTreeSet<Refinement>,
    wanted: Vec<Refinement>,
    assumptions: Vec<Assumption>,
    reached: Vec<usize>,
}

impl Portable for PackedProgram<'_> {
    fn part_count(&self, table: Table) -> u32 {
        self.setup.store.part_count(table)
    }

    fn export(&self, table: Table, word: u32) -> Vec<u8> {
        self.setup.store.export(table, word)
    }

    fn import(&self, table: Table, part: &[u8]) -> u32 {
        self.setup.store.import(table, part)
    }

    fn content_hash(&self, table: Table, word: u32) -> u64 {
        self.setup.store.content_hash(table, word)
    }

    fn notes(&self) -> Vec<u8> {
        to_bytes(&Notes {
            grain: self.setup.grain.refinements.clone(),
            wanted: self.setup.wanted.iter().map(|refinement| *refinement).collect(),
            assumptions: self.setup.assumptions.iter().map(|assumption| *assumption).collect(),
            reached: self.setup.facts.reached.marked(),
        })
    }

    fn add_notes(&self, notes: &[u8]) -> bool {
        let Notes { grain, wanted, assumptions, reached } = from_bytes(notes);
        reached.into_iter().for_each(|number| self.setup.facts.reached.mark(number));
        let is_same_grain = grain == self.setup.grain.refinements;
        let wanted = if is_same_grain { wanted } else { Vec::from_iter(grain) };
        wanted.into_iter().for_each(|refinement| _ = self.setup.wanted.insert(refinement));
        assumptions.into_iter().for_each(|assumption| _ = self.setup.assumptions.insert(assumption));
        is_same_grain
    }
}
