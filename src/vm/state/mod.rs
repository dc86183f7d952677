//! Stopped machines as canonical states, and back.
//!
//! A state is the id of its *shared part*, then the id of each activity's part. The shared part has
//! the statics and the shared objects; an activity's part has its frames and its private objects.
//! Each part is interned as bytes, with a summary of what the search wants to know about it.

mod codec;
mod freeze;
mod likeness;
mod numbering;
mod pieces;
mod portable;
mod records;
mod thaw;

pub use freeze::Freezer;
pub use likeness::{Detail, likeness};
pub use thaw::{thaw, thaw_alone};

use super::analysis::Site;
use super::machine::{Access, ObjectId, Presence, Status};
use crate::search::Interner;
use pieces::Pieces;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use std::borrow::Cow;
use std::sync::Arc;

pub type Part<Summary> = (Arc<[u8]>, Summary);

#[derive(Default)]
pub struct Store {
    /// Its keys are shortened by `pieces`.
    pub shared: Interner<Arc<[u8]>, SharedSummary>,
    pub activities: Interner<Arc<[u8]>, ActivitySummary>,
    skeletons: Interner<Arc<[u8]>>,
    pieces: Pieces,
}

impl Store {
    pub fn shared_bytes(&self, id: u32) -> Cow<'_, [u8]> {
        self.pieces.whole(&self.shared.get(id).0)
    }

    fn intern_shared(&self, bytes: &[u8], summary: impl FnOnce() -> SharedSummary) -> u32 {
        let stored = &*self.pieces.shortened(bytes);
        self.shared.intern(stored, || (stored.into(), summary()))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SharedSummary {
    pub exit_code: i32,
    /// The numbering of the objects, or of the groups, depends on the activities.
    pub is_tied: bool,
    /// Equal for parts that differ in the contents of mutable locations alone.
    pub skeleton: u32,
    /// Unsettled accesses that several activities, or none, know of.
    pub groups: Vec<Vec<Access>>,
    /// Where the groups start in the bytes.
    groups_offset: usize,
}

/// Objects are named by their number in the shared part.
#[derive(Clone, Serialize, Deserialize)]
pub struct ActivitySummary {
    /// With the bytes, orders activities alike on every run.
    hash: u64,
    pub status: Status,
    pub site: Site,
    pub holds_lock: bool,
    pub presence: Presence,
    /// The shared objects that it or its private objects refer to, sorted.
    pub roots: Vec<ObjectId>,
    /// The clocks and the finish that cannot move on without it.
    pub holds_up: SmallVec<[ObjectId; 2]>,
    pub awaits: SmallVec<[ObjectId; 2]>,
    /// Its unsettled accesses that nobody else knows of, sorted.
    pub records: Vec<Access>,
    pub known_groups: Vec<u32>,
    pub pending_access: Option<Access>,
}

/// The order of interchangeable activities in a state.
pub fn rank(part: &Part<ActivitySummary>) -> (u64, &[u8]) {
    (part.1.hash, &part.0)
}
