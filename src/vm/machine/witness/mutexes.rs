//! The sections that exclude each other: atomic blocks, primitive blocks, and stretches under a lock.
//!
//! The watched execution runs each section to its end, so only one activity ever holds a mutex. No
//! other execution can deadlock on them if they are always taken in one order, and nobody waits for
//! anything else while it holds one.

use super::claims::Claim;
use super::continuation::SectionSite;
use super::{Slot, unproved};
use crate::vm::bytecode::{Reg, Value};
use crate::vm::machine::{Activity, Flow, Machine, ObjectId};
use petgraph::algo::is_cyclic_directed;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxBuildHasher;

/// That of primitive blocks, then one for each place, then the library's locks by their births, and those that are claimed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mutex(u32);

impl Mutex {
    const NONE: Mutex = Mutex(0);
    const PRIMITIVE: Mutex = Mutex(1);
    const FIRST_PLACE: u32 = 2;
    const FIRST_CLAIMED: u32 = 1 << 31;

    pub fn of_signal(index: usize) -> Option<Mutex> {
        u32::try_from(index).ok()?.checked_add(Mutex::FIRST_CLAIMED).map(Mutex)
    }

    pub fn is_primitive(self) -> bool {
        self == Mutex::PRIMITIVE
    }

    pub fn word(self) -> u64 {
        self.0.into()
    }
}

/// At most two of those that are held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mutexes([Mutex; 2]);

impl Mutexes {
    pub const NONE: Mutexes = Mutexes([Mutex::NONE; 2]);

    pub fn of(mutex: Mutex) -> Mutexes {
        Mutexes([mutex, Mutex::NONE])
    }

    pub fn common(self, other: Mutexes) -> Mutexes {
        self.filtered(|mutex| other.0.contains(&mutex))
    }

    fn filtered(self, keeps: impl Fn(Mutex) -> bool) -> Mutexes {
        let mut kept = self.0.into_iter().filter(|&mutex| mutex != Mutex::NONE && keeps(mutex));
        Mutexes([(); 2].map(|()| kept.next().unwrap_or_default()))
    }

    pub fn without(self, left: Mutex) -> Mutexes {
        self.filtered(|mutex| mutex != left)
    }

    /// The innermost, if that is of a block, so that a guard can be under it.
    pub fn of_block(self, places: u32) -> Option<Mutex> {
        Some(self.0[0]).filter(|mutex| (Mutex::PRIMITIVE.0..Mutex::FIRST_PLACE + places).contains(&mutex.0))
    }
}

/// What the running activity holds.
#[derive(Default)]
pub struct Held {
    /// A lock is here once for each time that it was taken.
    stack: Vec<Mutex>,
    /// The lock that the next or the present primitive block takes or leaves, and which of the two.
    locking: Option<(Mutex, bool)>,
    claims: Vec<Claim>,
    /// The present block has made one of them.
    has_claimed: bool,
    /// Since a block last ended, and since the outermost last did.
    has_written: bool,
    has_written_in_block: bool,
    /// The activity has asked for its token, for the next primitive block.
    pub names_owner: bool,
    /// An edge leads from each mutex to those that were taken while it was held.
    order: DiGraphMap<Mutex, (), FxBuildHasher>,
    pub last_section: Option<SectionSite>,
}

impl Held {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    pub fn is_locking(&self) -> bool {
        self.locking.is_some()
    }

    pub fn innermost(&self) -> Mutexes {
        let mut inner_first = self.stack.iter().rev().copied();
        Mutexes([(); 2].map(|()| inner_first.next().unwrap_or_default()))
    }

    /// The mutex, if just one is held.
    pub fn only(&self) -> Option<Mutex> {
        if let [only] = self.stack[..] { Some(only) } else { None }
    }

    pub fn note_write(&mut self) {
        self.has_written |= !self.is_empty() && !self.is_locking();
        self.has_written_in_block |= self.has_written;
    }

    /// What it did would end with this block, and a later attempt would not be part of that.
    pub fn has_acted_in_block(&self) -> bool {
        self.has_written_in_block || self.claims.iter().any(|claim| !self.stack.contains(&claim.lock))
    }

    pub fn claim_on(&self, slot: Slot) -> Option<Claim> {
        self.claims.iter().find(|claim| claim.slot == slot).copied()
    }

    pub fn claimed_objects(&self) -> impl Iterator<Item = ObjectId> {
        self.claims.iter().flat_map(Claim::objects)
    }

    /// With a claim, the waiting block is the innermost. That is not held while the lock is taken by another.
    pub fn await_lock(&mut self, lock: Mutex, claim: Option<Claim>) {
        let outer = &self.stack[..self.stack.len() - usize::from(claim.is_some())];
        outer.iter().for_each(|&outer| _ = self.order.add_edge(outer, lock, ()));
        self.has_claimed |= claim.is_some();
        self.claims.extend(claim);
    }

    /// It goes below the block, which its holder has to enter again in order to leave it.
    pub fn take_claimed(&mut self, lock: Mutex) {
        if !self.stack.contains(&lock) {
            self.stack.insert(self.stack.len() - 1, lock);
        }
    }

    pub fn leave_claimed(&mut self, lock: Mutex) {
        self.stack.retain(|&held| held != lock);
    }

    fn take(&mut self, mutex: Mutex) {
        if !self.stack.contains(&mutex) {
            self.stack.iter().for_each(|&outer| _ = self.order.add_edge(outer, mutex, ()));
        }
        self.stack.push(mutex);
    }
}

impl Machine<'_> {
    /// Whether the mutexes since the last call were taken in one order. Those before cannot meet them.
    pub fn has_kept_lock_order(&mut self) -> bool {
        !is_cyclic_directed(&std::mem::take(&mut self.witness.held.order))
    }

    pub(super) fn announce_locking(&mut self, activity: &Activity, lock: Reg, takes: bool) -> Flow {
        let Value::Ref(id) = activity.get(lock) else { return unproved() };
        // Each worker would have its own, though the one that runs every task here has the same in all.
        if self.witness.has_queues() && !self.heap[id].is_shared {
            return unproved();
        }
        let number = u64::from(Mutex::FIRST_PLACE + self.settings.places) + self.heap[id].birth;
        let Ok(number @ ..Mutex::FIRST_CLAIMED) = u32::try_from(number) else { return unproved() };
        // A thread may have taken it while it was private, which is no step.
        let seems_own =
            self.heap[id].slots.contains(&activity.thread) && !self.witness.held.stack.contains(&Mutex(number));
        if seems_own && activity.thread != Value::Null && self.is_stand_in(activity) {
            return unproved();
        }
        self.witness.held.locking = self.settings.reductions.locks.then_some((Mutex(number), takes));
        Ok(())
    }

    pub(super) fn witness_block(&mut self, activity: &mut Activity, is_guarded: bool) -> Flow {
        self.rest_from_polling(activity)?;
        if is_guarded {
            self.abandon_folds(activity)?;
            if !self.witness.held.is_empty() && !self.settings.reductions.claims {
                return unproved();
            }
        }
        if activity.atomic_depth == 0 {
            let mutex = Mutex(Mutex::FIRST_PLACE + activity.place);
            self.enter_section(activity, mutex)?;
            self.witness.held.take(mutex);
        }
        Ok(())
    }

    pub(super) fn witness_primitive(&mut self, activity: &mut Activity) -> Flow {
        self.rest_from_polling(activity)?;
        // A lock that is taken in another way makes its owner differ from other workers.
        if std::mem::take(&mut self.witness.held.names_owner)
            && !self.witness.held.is_locking()
            && self.witness.has_queues()
        {
            return unproved();
        }
        self.enter_section(activity, self.witness.held.locking.map_or(Mutex::PRIMITIVE, |(lock, _)| lock))?;
        let held = &mut self.witness.held;
        match held.locking {
            Some((lock, true)) => held.take(lock),
            Some((lock, false)) if !held.stack.contains(&lock) => return unproved(),
            _ => {}
        }
        // Nothing is taken inside a primitive block, so it has no place in the order.
        held.stack.push(Mutex::PRIMITIVE);
        Ok(())
    }

    fn enter_section(&mut self, activity: &mut Activity, mutex: Mutex) -> Flow {
        if !self.witness.held.is_empty() || !self.settings.reductions.queues || self.witness.meetings.is_completing() {
            return Ok(());
        }
        let site = self.section_site(activity);
        self.witness.held.last_section = Some(site);
        if self.witness.plan.queues.contains(&site) { self.join_queue(activity, mutex) } else { Ok(()) }
    }

    pub(super) fn witness_guard(&mut self, activity: &mut Activity, condition: Reg) -> Flow {
        match (activity.get(condition) == Value::Boolean(true), self.witness.held.is_locking()) {
            (true, _) if self.witness.meetings.is_closing => unproved(),
            (true, true) => Ok(()),
            (true, false) if self.witness.held.only().is_some() || self.witness.held.has_claimed => Ok(()),
            (false, false) if self.witness.held.only().is_some() => {
                self.abandon_folds(activity)?;
                self.witness.meetings.has_timed_wait |= self.step.timing.left.is_some();
                if !self.witness.meetings.is_closing && !self.witness.meetings.park(activity.run.id) {
                    self.park(activity)?;
                }
                self.leave_section(activity)
            }
            _ => unproved(),
        }
    }

    /// At the end of an atomic or a primitive block.
    pub(super) fn leave_section(&mut self, activity: &mut Activity) -> Flow {
        self.witness.meetings.end_block();
        let held = &mut self.witness.held;
        let block =
            if activity.run.is_in_primitive { Mutex::PRIMITIVE } else { Mutex(Mutex::FIRST_PLACE + activity.place) };
        let lock = held.locking.take().and_then(|(lock, takes)| (!takes).then_some(lock));
        for mutex in [block].into_iter().chain(lock) {
            let Some(index) = held.stack.iter().rposition(|&held| held == mutex) else { return unproved() };
            held.stack.remove(index);
            if !held.stack.contains(&mutex) {
                self.witness.folds.note_release(mutex);
            }
        }
        held.claims.retain(|claim| claim.block != block || held.stack.contains(&claim.lock));
        held.has_claimed = false;
        held.has_written_in_block &= activity.run.is_in_primitive && activity.atomic_depth > 0;
        // Whoever hears of the write must not take what follows it for known.
        if std::mem::take(&mut held.has_written) && self.may_signal() {
            activity.strand.close();
        }
        let held = &self.witness.held;
        match self.witness.queues.mutex_in_use() {
            _ if held.is_empty() => self.leave_queue(activity),
            // The next run could start before this one has ended.
            Some(mutex) if !held.stack.contains(&mutex) => unproved(),
            _ => Ok(()),
        }
    }
}
