//! What the threads of a search have worked out about steps and futures, and share.

use super::cache::Cache;
use super::future::Future;
use super::moves::{Effect, Outcome};
use crate::search::Interner;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

const MOST_EFFECTS: u32 = 1 << 16;
const MOST_CHANGES: u32 = 1 << 20;
const MOST_FUTURES: u32 = 1 << 17;

/// Its ids mean nothing in another memo, so it is forgotten as a whole.
#[derive(Default)]
pub struct Memo {
    pub effects: Interner<Arc<Effect>>,
    /// Outcomes, each with an effect.
    pub changes: Interner<(Outcome, u32)>,
    /// From an activity's part and a shared part to a change and the new shared part.
    pub moves: Cache,
    /// By an activity's part, a skeleton, and the effect whose steady values are assumed, if any.
    pub futures: Interner<(u32, u32, Option<u32>), Future>,
    /// From a future that assumes nothing and an effect to whether they conflict.
    pub conflicts: Cache,
    is_full: AtomicBool,
}

impl Memo {
    /// To be called after adding to it.
    pub fn note_growth(&self) {
        if self.effects.count() > MOST_EFFECTS
            || self.changes.count() > MOST_CHANGES
            || self.futures.count() > MOST_FUTURES
        {
            self.is_full.store(true, Relaxed);
        }
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.is_full.load(Relaxed)
    }
}

#[derive(Default)]
pub struct CurrentMemo(Mutex<Option<Arc<Memo>>>);

impl CurrentMemo {
    /// One that is not full.
    pub(super) fn get(&self) -> Arc<Memo> {
        let mut current = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        current.take_if(|memo| memo.is_full());
        current.get_or_insert_default().clone()
    }
}
