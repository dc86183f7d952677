//! The accesses to each location that a later one has to come after.
//!
//! They form *batches*: accesses in a row that all commute. Each must come after the whole batch
//! before its own, so two batches are all that a location needs. A location holds just the id of its
//! last mark. Marks never change and are shared, so the elements of a rail that are used alike share
//! theirs, and what an access makes of a mark is remembered.

use super::Past;
use super::mutexes::Mutexes;
use crate::vm::machine::Epoch;
use rustc_hash::FxHashSet;

/// Zero is that of a location that nobody has accessed.
pub type MarkId = u32;

const FEWEST_MARKS_BETWEEN_COLLECTIONS: usize = 1 << 15;
const REMEMBERED_TRANSITIONS: usize = 1 << 10;
/// A longer batch is checked only once for all who share a table of knowledge.
const LONGEST_RECHECKED_BATCH: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Read,
    Write,
    /// Under a common mutex, it commutes with others of its kind.
    Fold(Fold),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Add,
    Mul,
    And,
    Or,
    Xor,
    Max,
    Min,
    /// Leaves a truth value as it is.
    Keep,
    /// Writes a new value. Only a `Repeat` commutes with it.
    Set,
    /// Writes the value that is there.
    Repeat,
    /// Takes or leaves a lock.
    Locking,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Manner {
    pub kind: Kind,
    pub mutexes: Mutexes,
}

impl Manner {
    pub const READ: Manner = Manner { kind: Kind::Read, mutexes: Mutexes::NONE };
    pub const WRITE: Manner = Manner { kind: Kind::Write, mutexes: Mutexes::NONE };

    /// That of a batch of this manner with `next` added, if `next` commutes with all of it.
    fn joined(self, next: Manner) -> Option<Manner> {
        let fold = match (self.kind, next.kind) {
            (Kind::Read, Kind::Read) => return Some(self),
            (Kind::Fold(_), Kind::Fold(Fold::Set)) => return None,
            (Kind::Fold(Fold::Set), Kind::Fold(Fold::Repeat)) => Fold::Set,
            (Kind::Fold(Fold::Keep), Kind::Fold(fold)) | (Kind::Fold(fold), Kind::Fold(Fold::Keep)) => fold,
            (Kind::Fold(one), Kind::Fold(other)) if one == other => one,
            _ => return None,
        };
        let mutexes = self.mutexes.common(next.mutexes);
        (mutexes != Mutexes::NONE).then_some(Manner { kind: Kind::Fold(fold), mutexes })
    }
}

#[derive(Clone, Copy, Default)]
struct Mark {
    epoch: Epoch,
    /// Of the batch up to here.
    manner: Manner,
    /// The one before it in its batch.
    sibling: MarkId,
    /// The last of the batch before.
    earlier: MarkId,
    /// A guard may wait for the location, so no write of it may go unnoticed.
    is_signal: bool,
}

#[derive(Clone, Copy, Default)]
struct Transition {
    /// A mark, and the number of a plain read or write in one epoch.
    key: u64,
    next: MarkId,
}

type Table = [Transition; REMEMBERED_TRANSITIONS];

#[derive(Default)]
pub struct Shadow {
    /// By their ids, less one.
    marks: Vec<Mark>,
    marks_at_next_collection: usize,
    /// Batches that a table of knowledge covers.
    covered: FxHashSet<(MarkId, u64)>,
    table: Option<Box<Table>>,
    /// The epoch whose plain reads have the number `read`, and whose writes the next.
    numbered: Option<Epoch>,
    read: u32,
}

/// What the plain accesses of one epoch are known to make of marks.
#[derive(Clone, Copy)]
pub struct Transitions<'a> {
    table: &'a Table,
    read: u32,
}

impl Transitions<'_> {
    /// Says whether the access is known to be in order. If so, it is marked.
    #[inline(always)]
    pub fn follow(self, mark: &mut MarkId, is_write: bool) -> bool {
        let (index, key) = address(*mark, self.read + u32::from(is_write));
        let is_known = self.table[index].key == key;
        if is_known {
            *mark = self.table[index].next;
        }
        is_known
    }
}

#[inline(always)]
fn address(mark: MarkId, access: u32) -> (usize, u64) {
    ((mark as usize * 2 + access as usize) % REMEMBERED_TRANSITIONS, u64::from(access) << 32 | u64::from(mark))
}

impl Shadow {
    /// Keeps the buffers. The numbers go on, so the table need not be cleared.
    pub fn emptied(mut self) -> Shadow {
        self.marks.clear();
        Shadow { marks: self.marks, table: self.table, read: self.read, ..Shadow::default() }
    }

    #[inline]
    pub fn transitions(&self, epoch: Epoch) -> Option<Transitions<'_>> {
        Some(Transitions { table: self.table.as_deref().filter(|_| self.numbered == Some(epoch))?, read: self.read })
    }

    pub fn remember(&mut self, epoch: Epoch, kind: Kind, before: MarkId, next: MarkId) {
        if matches!(kind, Kind::Fold(_)) || self.is_signal(next) {
            return;
        }
        if self.numbered.replace(epoch) != Some(epoch) {
            self.table.take_if(|_| self.read >= u32::MAX - 3).into_iter().for_each(|_| self.read = 0);
            self.read += 2;
        }
        let table = self.table.get_or_insert_with(|| Box::new([Transition::default(); _]));
        for mark in [before, next] {
            let (index, key) = address(mark, self.read + u32::from(kind == Kind::Write));
            table[index] = Transition { key, next };
        }
    }

    fn get(&self, id: MarkId) -> Option<&Mark> {
        self.marks.get((id as usize).wrapping_sub(1))
    }

    fn push(&mut self, mark: Mark) -> MarkId {
        self.marks.push(mark);
        MarkId::try_from(self.marks.len()).expect("the memory ends before 2^32 marks")
    }

    fn batch(&self, last: MarkId) -> impl Iterator<Item = Epoch> {
        std::iter::successors(self.get(last), |mark| self.get(mark.sibling)).map(|mark| mark.epoch)
    }

    pub fn kind(&self, last: MarkId) -> Kind {
        self.get(last).map_or(Kind::Read, |mark| mark.manner.kind)
    }

    /// The epochs of the last batch of writes.
    pub fn writers(&self, last: MarkId) -> impl Iterator<Item = Epoch> {
        self.batch(self.get(last).filter(|mark| mark.manner.kind == Kind::Read).map_or(last, |mark| mark.earlier))
    }

    pub fn is_signal(&self, last: MarkId) -> bool {
        self.get(last).is_some_and(|mark| mark.is_signal)
    }

    /// A location without accesses gets a read that everybody knows of.
    pub fn as_signal(&mut self, last: MarkId) -> MarkId {
        match self.get(last).copied().unwrap_or_default() {
            Mark { is_signal: true, .. } => last,
            mark => self.push(Mark { is_signal: true, ..mark }),
        }
    }

    fn is_in(&mut self, last: MarkId, past: Past<'_>) -> bool {
        let is_known = |epoch: Epoch| epoch == Epoch::default() || past.has(epoch);
        let is_long = self.batch(last).nth(LONGEST_RECHECKED_BATCH).is_some();
        if let Some(table) = past.knowledge.table_id().filter(|_| is_long)
            && (self.covered.contains(&(last, table)) || self.batch(last).all(|it| past.knowledge.table_covers(it)))
        {
            self.covered.insert((last, table));
            return true;
        }
        self.batch(last).all(is_known)
    }

    /// The location's next mark, and whether that starts a batch. `None` for a conflict.
    pub fn add(&mut self, last: MarkId, epoch: Epoch, manner: Manner, past: Past<'_>) -> Option<(MarkId, bool)> {
        let head = self.get(last).copied();
        let joined = head.and_then(|head| Some((head, head.manner.joined(manner)?)));
        let Some((head, manner)) = joined else {
            let is_signal = self.is_signal(last);
            if manner.kind == Kind::Write && head.is_some_and(|head| (head.epoch, head.manner) == (epoch, manner)) {
                return Some((last, true));
            }
            // What comes after a write need not be held against anything before it.
            let earlier = if manner.kind == Kind::Write { 0 } else { last };
            let mark = Mark { epoch, manner, sibling: 0, earlier, is_signal };
            return self.is_in(last, past).then(|| (self.push(mark), true));
        };
        if (head.epoch, head.manner) == (epoch, manner) {
            return Some((last, false));
        }
        // Whoever comes after this access also comes after those that it knows of.
        let mut sibling = last;
        while let Some(known) = self.get(sibling).filter(|mark| past.has(mark.epoch)) {
            sibling = known.sibling;
        }
        self.is_in(head.earlier, past).then(|| (self.push(Mark { epoch, manner, sibling, ..head }), false))
    }

    pub fn is_crowded(&self) -> bool {
        self.marks.len() > self.marks_at_next_collection.max(FEWEST_MARKS_BETWEEN_COLLECTIONS)
    }

    /// Keeps the two batches of each of `roots`, and gives those their new ids.
    #[cold]
    pub fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r mut MarkId>) {
        let old = std::mem::take(&mut self.marks);
        let (mut as_last, mut as_member) = (vec![0; old.len() + 1], vec![0; old.len() + 1]);
        let (mut pending, mut locations) = (Vec::new(), 0);
        let mut copy_batch = |shadow: &mut Shadow, mut id: MarkId| {
            while id != 0 && as_member[id as usize] == 0 {
                pending.push(id as usize);
                id = old[id as usize - 1].sibling;
            }
            pending.drain(..).rev().fold(as_member[id as usize], |sibling, id| {
                as_member[id] = shadow.push(Mark { sibling, earlier: 0, ..old[id - 1] });
                as_member[id]
            })
        };
        for root in roots {
            locations += 1;
            if *root != 0 && as_last[*root as usize] == 0 {
                let mark = old[*root as usize - 1];
                let (sibling, earlier) = (copy_batch(self, mark.sibling), copy_batch(self, mark.earlier));
                as_last[*root as usize] = self.push(Mark { sibling, earlier, ..mark });
            }
            *root = as_last[*root as usize];
        }
        self.marks_at_next_collection = 2 * self.marks.len() + locations / 8;
        self.covered.clear();
        self.numbered = None;
    }
}
