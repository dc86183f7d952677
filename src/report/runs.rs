//! The parts of a report that `simulate` and `replay` add.

use super::words::{counted, listed, printable};
use crate::model::Kind;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Simulation {
    pub seed: u64,
    pub depth: u32,
    pub max_steps: u64,
    /// With a violation, the last of them has found it.
    pub runs: u64,
    pub steps: u64,
    /// The runs that were stopped before the program had ended.
    pub cut_short: u64,
}

impl Simulation {
    pub(super) fn counts(&self) -> String {
        let cut = if self.cut_short > 0 { format!(", {} cut short", self.cut_short) } else { String::new() };
        format!("{}{cut}, {}, seed {}", counted(self.runs, "run"), counted(self.steps, "step"), self.seed)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Replay {
    /// The sources that are new, gone, or not as they were.
    pub changed: Vec<String>,
    /// One for each saved violation.
    pub failures: Vec<SavedFailure>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedFailure {
    pub kind: Kind,
    pub fate: Fate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    SameSchedule,
    OtherSchedule,
    /// A complete search found no violation of the kind.
    Gone,
    Unknown,
}

impl Replay {
    /// One sentence each.
    pub fn news(&self) -> Vec<String> {
        let changed: Vec<&str> = self.changed.iter().map(String::as_str).collect();
        let verb = if changed.len() == 1 { "has" } else { "have" };
        let change = (!changed.is_empty())
            .then(|| printable(&format!("{} {verb} changed since the report was saved", listed(&changed))));
        let fate = |SavedFailure { kind, fate }: &SavedFailure| match (kind.name(), fate) {
            (kind, Fate::SameSchedule) => format!("the {kind} remains, on the saved schedule"),
            (kind, Fate::OtherSchedule) => format!("the {kind} remains, on another schedule"),
            (kind, Fate::Gone) => format!("the {kind} is gone: no schedule leads to one"),
            (kind, Fate::Unknown) => format!("the saved schedule no longer leads to the {kind}, but another may"),
        };
        change.into_iter().chain(self.failures.iter().map(fate)).collect()
    }
}
