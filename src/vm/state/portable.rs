//! The parts of states by their content, with their summaries.

use super::{ActivitySummary, SharedSummary, Store};
use crate::search::{Table, from_bytes, to_bytes};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

impl Store {
    pub fn part_count(&self, table: Table) -> u32 {
        if table == Table::First { self.shared.count() } else { self.activities.count() }
    }

    pub fn export(&self, table: Table, id: u32) -> Vec<u8> {
        if table == Table::Rest {
            let (bytes, summary) = self.activities.get(id);
            return to_bytes(&(&**bytes, summary));
        }
        let (bytes, summary) = (self.shared_bytes(id), &self.shared.get(id).1);
        let skeleton = &self.skeletons.get(summary.skeleton).0;
        to_bytes(&(&*bytes, &**skeleton, SharedSummary { skeleton: 0, ..summary.clone() }))
    }

    pub fn import(&self, table: Table, part: &[u8]) -> u32 {
        if table == Table::Rest {
            let (bytes, summary): (&[u8], ActivitySummary) = from_bytes(part);
            return self.activities.intern(bytes, || (bytes.into(), summary));
        }
        let (bytes, skeleton, summary): (&[u8], &[u8], SharedSummary) = from_bytes(part);
        let skeleton = self.skeletons.intern(skeleton, || (skeleton.into(), ()));
        self.intern_shared(bytes, || SharedSummary { skeleton, ..summary })
    }

    pub fn content_hash(&self, table: Table, id: u32) -> u64 {
        if table == Table::First {
            FxBuildHasher.hash_one(self.shared_bytes(id))
        } else {
            self.activities.get(id).1.hash
        }
    }
}
