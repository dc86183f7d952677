//! Locks that a program makes itself: a location that a guard waits for, and that is then made to fail that guard.
//!
//! The wait is a *claim*. The lock is taken by a write, in the same section, of a value that fails the
//! test, and left by a write of the value that the claim found. All claims have one test, so no other
//! passes in between.

use super::mutexes::{Mutex, Mutexes};
use super::shadow::{Fold, Kind, Manner};
use super::terms::Test;
use super::{Slot, unproved};
use crate::vm::bytecode::Value;
use crate::vm::machine::{Activity, Flow, Machine, ObjectId, reference};

/// It lasts while the lock is held, and to the end of the section.
#[derive(Clone, Copy)]
pub struct Claim {
    pub slot: Slot,
    pub lock: Mutex,
    /// That of the blocks which use the location.
    pub block: Mutex,
    test: Test,
    free: Value,
}

impl Claim {
    pub fn objects(&self) -> impl Iterator<Item = ObjectId> + use<> {
        reference(self.free).into_iter().chain([self.slot.0])
    }
}

impl Machine<'_> {
    /// At a wait under `block`. No claim is made if that has ended already.
    pub(super) fn claim(
        &mut self,
        activity: &mut Activity,
        (slot, signal): (Slot, usize),
        (block, is_open): (Mutex, bool),
        test: Test,
    ) -> Flow {
        let free = self.heap[slot.0].slots[slot.1];
        let usual_test = **self.witness.signals.all[signal].test_of_claims.get_or_insert_with(|| test.into());
        let Some(lock) = Mutex::of_signal(signal).filter(|_| test.holds(free) && test == usual_test) else {
            return unproved();
        };
        self.witness.held.await_lock(lock, is_open.then_some(Claim { slot, lock, block, test, free }));
        self.mark_locking(activity, slot, block)
    }

    /// An access of the one who has the claim. `written` is absent for a read.
    pub(super) fn use_claim(&mut self, activity: &mut Activity, claim: Claim, written: Option<Value>) -> Flow {
        if self.witness.held.innermost().of_block(self.settings.places) != Some(claim.block) {
            return unproved();
        }
        if written.is_some() {
            self.witness.held.note_write();
        }
        match written {
            Some(value) if !claim.test.holds(value) => self.witness.held.take_claimed(claim.lock),
            Some(value) if self.are_interchangeable(value, claim.free) => {
                self.witness.held.leave_claimed(claim.lock);
                self.witness.folds.note_release(claim.lock);
            }
            Some(_) => return unproved(),
            None => {}
        }
        self.mark_locking(activity, claim.slot, claim.block)
    }

    fn mark_locking(&mut self, activity: &mut Activity, slot: Slot, block: Mutex) -> Flow {
        let epoch = self.races.current_epoch(&mut activity.strand);
        self.mark(activity, slot, epoch, Manner { kind: Kind::Fold(Fold::Locking), mutexes: Mutexes::of(block) })
            .map(drop)
    }
}
