//! States by their content, for checkpoints and for other processes.

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;

/// The first word of a state and the others are ids in separate tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    First,
    Rest,
}

impl Table {
    pub const BOTH: [Table; 2] = [Table::First, Table::Rest];

    pub fn at(position: usize) -> Table {
        if position == 0 { Table::First } else { Table::Rest }
    }
}

/// Gives the parts that a model's words stand for. Importing into empty tables hands out ids in order.
pub trait Portable {
    fn part_count(&self, table: Table) -> u32;

    /// Equal parts give equal bytes in every process.
    fn export(&self, table: Table, word: u32) -> Vec<u8>;

    fn import(&self, table: Table, part: &[u8]) -> u32;

    fn content_hash(&self, table: Table, word: u32) -> u64;

    /// What the model has learnt apart from states.
    fn notes(&self) -> Vec<u8> {
        Vec::new()
    }

    /// Says whether the notes come from a model of the same grain. If not, this one is too coarse.
    fn add_notes(&self, _notes: &[u8]) -> bool {
        true
    }
}

/// Differs between any two builds from other sources, whose messages to each other may differ too.
pub fn build_id() -> String {
    id_of(env!("X10MC_SOURCE_DIGEST"))
}

/// The release, and after a `+` what differs between builds whose states may mean different things.
pub fn states_id() -> String {
    id_of(env!("X10MC_STATES_DIGEST"))
}

/// Whether the build with this [`states_id`] has our states, whatever its release.
pub fn has_our_states(id: &str) -> bool {
    id.rsplit_once('+').is_some_and(|(_, digest)| states_id().ends_with(&format!("+{digest}")))
}

fn id_of(digest: &str) -> String {
    // The order of a state's words depends on this hash function.
    let probe = FxBuildHasher.hash_one(digest.as_bytes());
    format!("{}+{probe:016x}", env!("CARGO_PKG_VERSION"))
}

/// What a search is about, as named values that must all be equal for two searches to be the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Subject(pub std::collections::BTreeMap<String, String>);

impl Subject {
    /// The first value that `other` does not share, in words.
    pub fn difference(&self, other: &Subject) -> Option<String> {
        let name = self.0.keys().chain(other.0.keys()).find(|name| self.0.get(*name) != other.0.get(*name))?;
        let value = |subject: &Subject| subject.0.get(name).map_or("not given", String::as_str).to_owned();
        Some(format!("{name} is {} there and {} here", value(other), value(self)))
    }
}

pub fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("plain data can be serialised")
}

/// For bytes that the same build wrote.
pub fn from_bytes<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> T {
    postcard::from_bytes(bytes).expect("what this build wrote can be read back")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_are_kept_across_releases_but_not_across_digests() {
        assert!(has_our_states(&states_id().replace(env!("CARGO_PKG_VERSION"), "99.0.0")));
        for other in [build_id(), id_of("other"), env!("CARGO_PKG_VERSION").into(), "+".into(), String::new()] {
            assert!(!has_our_states(&other), "{other}");
        }
    }
}
