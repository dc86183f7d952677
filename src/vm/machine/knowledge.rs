//! Vector clocks that share their bulk.
//!
//! After a barrier, all its activities know the same things. They hold one shared table and a few
//! entries of their own, so a phase of N activities costs O(N log N) and not O(N²).

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

const MOST_OWN_ENTRIES: usize = 6;
const MOST_REMEMBERED_JOINS: usize = 64;

/// A stretch of one activity's accesses between two of its releases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Epoch {
    pub strand: u32,
    /// Counts from 1.
    pub time: u32,
}

#[derive(Debug)]
struct Table {
    id: u64,
    /// Sorted, one for each strand.
    latest: Vec<Epoch>,
    /// Sorted ids of the tables that this one was made from.
    includes: Vec<u64>,
}

/// Known epochs, with the id of their table if others may hold the same.
pub type Part<'a> = (Option<u64>, &'a [Epoch]);

impl Table {
    fn part(&self) -> Part<'_> {
        (Some(self.id), &self.latest)
    }

    fn covers(&self, epoch: Epoch) -> bool {
        self.latest
            .get(self.latest.partition_point(|known| *known < epoch))
            .is_some_and(|known| known.strand == epoch.strand)
    }

    fn includes(&self, other: &Table) -> bool {
        self.id == other.id || self.includes.binary_search(&other.id).is_ok()
    }
}

/// The epochs that happen before some point.
#[derive(Clone, Debug, Default)]
pub struct Knowledge {
    table: Option<Arc<Table>>,
    own: SmallVec<[Epoch; 2]>,
}

impl Knowledge {
    pub fn is_empty(&self) -> bool {
        self.table.is_none() && self.own.is_empty()
    }

    #[inline]
    pub fn covers(&self, epoch: Epoch) -> bool {
        self.own.iter().any(|known| known.strand == epoch.strand && known.time >= epoch.time)
            || self.table_covers(epoch)
    }

    pub fn table_id(&self) -> Option<u64> {
        self.table.as_ref().map(|table| table.id)
    }

    pub fn table_covers(&self, epoch: Epoch) -> bool {
        self.table.as_ref().is_some_and(|table| table.covers(epoch))
    }

    pub fn includes(&self, other: &Knowledge) -> bool {
        let has_table =
            self.table.as_ref().zip(other.table.as_ref()).is_some_and(|(mine, theirs)| mine.includes(theirs));
        other.parts().all(|(table, epochs)| table.is_some() && has_table || epochs.iter().all(|&it| self.covers(it)))
    }

    /// Without `latest`, unless its table has that.
    pub fn before(&self, latest: Epoch) -> Knowledge {
        let earlier = |&epoch: &Epoch| if epoch == latest { Epoch { time: epoch.time - 1, ..epoch } } else { epoch };
        Knowledge { table: self.table.clone(), own: self.own.iter().map(earlier).filter(|it| it.time > 0).collect() }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.table.iter().map(|table| table.part()).chain([(None, self.own.as_slice())])
    }

    pub fn learn(&mut self, epoch: Epoch) {
        match self.own.iter_mut().find(|known| known.strand == epoch.strand) {
            Some(known) => known.time = known.time.max(epoch.time),
            None => self.own.push(epoch),
        }
    }
}

/// Knowledge handed to a phase or a finish, not yet merged.
#[derive(Clone, Debug, Default)]
pub struct Pool {
    tables: Vec<Arc<Table>>,
    epochs: Vec<Epoch>,
}

impl Pool {
    pub fn add(&mut self, knowledge: &Knowledge) {
        self.epochs.extend(&knowledge.own);
        if let Some(table) = &knowledge.table
            && !self.tables.iter().rev().take(4).any(|known| known.id == table.id)
        {
            self.tables.push(table.clone());
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.tables.iter().map(|table| table.part()).chain([(None, self.epochs.as_slice())])
    }

    pub fn learn(&mut self, epoch: Epoch) {
        self.epochs.push(epoch);
    }
}

/// Makes the tables of one machine.
#[derive(Default)]
pub struct Tables {
    made: u64,
    /// Activities on the same two clocks all make the same join.
    joins: FxHashMap<(u64, u64), Arc<Table>>,
}

impl Tables {
    pub fn seal(&mut self, mut pool: Pool) -> Knowledge {
        if pool.tables.len() <= 1 && pool.epochs.len() <= MOST_OWN_ENTRIES {
            let mut knowledge = Knowledge { table: pool.tables.pop(), own: SmallVec::new() };
            pool.epochs.into_iter().for_each(|epoch| knowledge.learn(epoch));
            return knowledge;
        }
        Knowledge { table: Some(self.merge(pool)), own: SmallVec::new() }
    }

    pub fn join(&mut self, knowledge: &mut Knowledge, other: &Knowledge) {
        knowledge.table = match (knowledge.table.take(), &other.table) {
            (mine, None) => mine,
            (Some(mine), Some(theirs)) if mine.includes(theirs) => Some(mine),
            (Some(mine), Some(theirs)) if !theirs.includes(&mine) => Some(self.join_tables(mine, theirs)),
            (_, theirs) => theirs.clone(),
        };
        other.own.iter().for_each(|&epoch| knowledge.learn(epoch));
        if let Some(table) = &knowledge.table {
            knowledge.own.retain(|epoch| !table.covers(*epoch));
        }
        if knowledge.own.len() > MOST_OWN_ENTRIES {
            let mut pool = Pool::default();
            pool.add(knowledge);
            *knowledge = self.seal(pool);
        }
    }

    fn join_tables(&mut self, mine: Arc<Table>, theirs: &Arc<Table>) -> Arc<Table> {
        let pair = (mine.id, theirs.id);
        if !self.joins.contains_key(&pair) {
            if self.joins.len() == MOST_REMEMBERED_JOINS {
                self.joins.clear();
            }
            let joined = self.merge(Pool { tables: vec![mine, theirs.clone()], epochs: Vec::new() });
            self.joins.insert(pair, joined);
        }
        self.joins[&pair].clone()
    }

    fn merge(&mut self, Pool { mut tables, epochs: mut latest }: Pool) -> Arc<Table> {
        tables.sort_by_key(|table| table.id);
        tables.dedup_by_key(|table| table.id);
        tables.iter().for_each(|table| latest.extend(&table.latest));
        // The stable sort is linear on the sorted runs that the tables are.
        latest.sort();
        latest.dedup_by(|later, kept| {
            let is_same_strand = later.strand == kept.strand;
            if is_same_strand {
                *kept = *later;
            }
            is_same_strand
        });
        self.made += 1;
        Arc::new(Table { id: self.made, latest, includes: tables.iter().map(|table| table.id).collect() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_plain_vector_clocks(moves in proptest::collection::vec((0..3, 0..12usize, 0..12usize), 0..150)) {
            let mut tables = Tables::default();
            let mut shared = vec![Knowledge::default(); 12];
            let mut plain = [[0u32; 12]; 12];
            for (kind, a, b) in moves {
                if kind == 0 {
                    plain[a][a] += 1;
                    shared[a].learn(Epoch { strand: a as u32, time: plain[a][a] });
                    continue;
                }
                let sources = if kind == 1 { b..b + 1 } else { 0..b };
                let mut pool = Pool::default();
                for source in sources {
                    pool.add(&shared[source]);
                    plain[a] = std::array::from_fn(|strand| plain[a][strand].max(plain[source][strand]));
                }
                let sealed = tables.seal(pool);
                tables.join(&mut shared[a], &sealed);
            }
            for (knowledge, times) in shared.iter().zip(plain) {
                for (strand, time) in (0..).zip(times) {
                    let covers = |time| knowledge.covers(Epoch { strand, time });
                    prop_assert!((time == 0 || covers(time)) && !covers(time + 1));
                }
            }
        }
    }
}
