//! Data races by happens-before, in the manner of "FastTrack: Efficient and Precise Dynamic Race
//! Detection".
//!
//! Spawns, joins and phases order accesses exactly. A step whose order the search chooses, such as
//! an atomic block, *settles* all that its activity knows: those accesses count as ordered before
//! everything later. That can only hide a race in one interleaving, and the search also tries the
//! one in which the step comes later.

use super::knowledge::{Epoch, Knowledge, Pool, Tables};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    pub epoch: Epoch,
    /// The number of the visible step that made the access.
    pub step: u64,
}

/// The accesses to one location that a later one could race with.
#[derive(Clone, Debug, Default)]
pub struct History {
    pub write: Option<Stamp>,
    pub reads: SmallVec<[Stamp; 1]>,
}

impl History {
    pub fn record(&mut self, stamp: Stamp, is_write: bool) {
        if is_write {
            self.write = Some(stamp);
            return self.reads.clear();
        }
        match self.reads.last_mut() {
            Some(last) if last.epoch.strand == stamp.epoch.strand => *last = stamp,
            _ => {
                if self.reads.len() >= 8 && self.reads.len() == self.reads.capacity() {
                    self.keep_latest_reads();
                }
                self.reads.push(stamp);
            }
        }
    }

    fn keep_latest_reads(&mut self) {
        self.reads.sort_by_key(|read| std::cmp::Reverse(read.epoch));
        self.reads.dedup_by_key(|read| read.epoch.strand);
        self.reads.reserve(self.reads.len());
    }
}

/// One activity's place in the order.
#[derive(Clone, Debug, Default)]
pub struct Strand {
    pub knowledge: Knowledge,
    latest: Option<Epoch>,
    /// Whether nobody else has been told of `latest`.
    is_open: bool,
    /// The last epochs of joined activities. Children continue them, which keeps tables short.
    spare: Vec<Epoch>,
}

impl Strand {
    pub fn knowing(knowledge: Knowledge) -> Strand {
        Strand { knowledge, ..Strand::default() }
    }

    #[inline]
    pub fn open_epoch(&self) -> Option<Epoch> {
        self.latest.filter(|_| self.is_open)
    }

    pub fn close(&mut self) {
        self.is_open = false;
    }

    pub fn owns(&self, epoch: Epoch) -> bool {
        self.latest.is_some_and(|latest| latest.strand == epoch.strand)
    }

    /// What it knows, apart from the epoch that nobody else can know of yet.
    pub fn released_knowledge(&self) -> Knowledge {
        self.open_epoch().map_or_else(|| self.knowledge.clone(), |open| self.knowledge.before(open))
    }

    pub fn release(&mut self, pool: &mut Pool) {
        self.is_open = false;
        pool.add(&self.knowledge);
    }

    pub fn fork(&mut self) -> Strand {
        self.is_open = false;
        Strand { knowledge: self.knowledge.clone(), latest: self.spare.pop(), is_open: false, spare: Vec::new() }
    }

    pub fn retire(&mut self, spare: &mut Vec<Epoch>) {
        spare.append(&mut self.spare);
        spare.extend(self.latest.take());
    }

    pub fn inherit(&mut self, spare: &mut Vec<Epoch>) {
        self.spare.append(spare);
    }
}

#[derive(Default)]
pub struct Races {
    pub tables: Tables,
    /// For each strand, the latest time that is settled.
    settled: Vec<u32>,
    /// The ids of the tables that are.
    settled_tables: FxHashSet<u64>,
    strands: u32,
}

impl Races {
    pub fn new_epoch(&mut self) -> Epoch {
        self.strands += 1;
        Epoch { strand: self.strands, time: 1 }
    }

    pub fn current_epoch(&mut self, strand: &mut Strand) -> Epoch {
        let epoch = match strand.latest {
            Some(latest) if strand.is_open => return latest,
            Some(latest) => Epoch { time: latest.time + 1, ..latest },
            None => self.new_epoch(),
        };
        (strand.latest, strand.is_open) = (Some(epoch), true);
        strand.knowledge.learn(epoch);
        epoch
    }

    pub fn settle(&mut self, strand: &mut Strand) {
        strand.is_open = false;
        if strand.knowledge.is_empty() {
            return;
        }
        self.settled.resize(self.strands as usize + 1, 0);
        for (table, epochs) in std::mem::take(&mut strand.knowledge).parts() {
            for epoch in
                epochs.iter().take(if table.is_none_or(|id| self.settled_tables.insert(id)) { usize::MAX } else { 0 })
            {
                let time = &mut self.settled[epoch.strand as usize];
                *time = epoch.time.max(*time);
            }
        }
    }

    pub fn is_settled(&self, epoch: Epoch) -> bool {
        self.settled.get(epoch.strand as usize).is_some_and(|&time| time >= epoch.time)
    }

    /// The latest access in `history` that conflicts with a new one and is not ordered before it.
    #[inline]
    pub fn rival(&self, history: &History, strand: &Strand, is_write: bool) -> Option<Stamp> {
        let reads = if is_write { history.reads.as_slice() } else { &[] };
        let is_unordered = |stamp: &&Stamp| !strand.knowledge.covers(stamp.epoch) && !self.is_settled(stamp.epoch);
        history.write.iter().chain(reads).filter(is_unordered).max_by_key(|stamp| stamp.step).copied()
    }
}
