//! What a step leaves behind, for showing an execution state by state. Reports hold these types as
//! they are.

use serde::{Deserialize, Serialize};

const MOST_CHANGES: usize = 12;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Effects {
    /// Since the activity's previous step.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<Change>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub more_changes: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub clocks: Vec<ClockChange>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub locks: Vec<LockChange>,
    /// Absent if the activity can go on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub then: Option<Then>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub name: String,
    /// Absent for a new variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub was: Option<String>,
    pub value: String,
}

/// A clock or phaser, and one member whose standing with it has changed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClockChange {
    pub clock: String,
    pub phase: u32,
    pub member: String,
    /// Absent once the member has left.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standing: Option<Standing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Standing {
    /// The member's own phase, which can differ from the clock's.
    pub phase: u32,
    pub resumed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LockChange {
    pub lock: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holder: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Then {
    Waits,
    Ends,
}

/// A step uses something that other activities can use too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Contact {
    pub location: (u64, usize),
    pub is_write: bool,
}

impl Effects {
    /// Two changes of one name are one change, or none if the second undoes the first.
    pub fn add_change(&mut self, change: Change) {
        match self.changes.iter().position(|earlier| earlier.name == change.name) {
            Some(at) if self.changes[at].was.as_ref() == Some(&change.value) => drop(self.changes.remove(at)),
            Some(at) => self.changes[at].value = change.value,
            None if change.was.as_ref() == Some(&change.value) => {}
            None if self.changes.len() == MOST_CHANGES => self.more_changes = true,
            None => self.changes.push(change),
        }
    }

    pub fn add_later(&mut self, Effects { changes, more_changes, clocks, locks, then }: Effects) {
        changes.into_iter().for_each(|change| self.add_change(change));
        self.more_changes |= more_changes;
        self.clocks.extend(clocks);
        self.locks.extend(locks);
        self.then = then;
    }
}
