//! A map from pairs of ids to words that all threads share. It may forget, and never gives a wrong
//! answer: keys are compared whole, and a slot is written once.
//!
//! A look-up takes no lock and writes nothing. A full table is replaced by a larger one, or else
//! becomes the older of two, from which the entries that are still in use move on.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};

const FEWEST_SLOTS: usize = 1 << 8;
/// Beyond this, a table grows only with the work that it serves.
const SLOTS_FOR_ANY_SEARCH: usize = 1 << 16;
const LOOKUPS_FOR_A_SLOT: usize = 32;
const MOST_SLOTS: usize = 1 << 23;
/// Keys whose second ids differ only below this lie side by side, as a level asks for them in turn.
const NEIGHBOURS: u32 = 4;
const MOST_PROBES: usize = 32;

/// Each thread has its own clone.
#[derive(Clone)]
pub struct Cache {
    latest: Arc<Mutex<Latest>>,
    tables: Tables,
    uncounted_lookups: usize,
}

struct Latest {
    tables: Tables,
    lookups: usize,
}

#[derive(Clone)]
struct Tables {
    newer: Table,
    older: Option<Table>,
}

#[derive(Clone)]
struct Table {
    /// Complements of keys and values, so that zero is neither.
    slots: Arc<[[AtomicU64; 2]]>,
    filled: Arc<AtomicUsize>,
}

impl Default for Cache {
    fn default() -> Cache {
        let tables = Tables { newer: Table::new(FEWEST_SLOTS), older: None };
        let latest = Arc::new(Mutex::new(Latest { tables: tables.clone(), lookups: 0 }));
        Cache { latest, tables, uncounted_lookups: 0 }
    }
}

impl Cache {
    /// Ids are below 2^31.
    #[inline]
    pub fn get(&mut self, ids: [u32; 2]) -> Option<u64> {
        self.uncounted_lookups += 1;
        self.tables.newer.get(join(ids)).or_else(|| self.look_further(ids))
    }

    #[cold]
    fn look_further(&mut self, ids: [u32; 2]) -> Option<u64> {
        if self.catch_up()
            && let Some(value) = self.tables.newer.get(join(ids))
        {
            return Some(value);
        }
        let value = self.tables.older.as_ref()?.get(join(ids))?;
        self.insert(ids, value);
        Some(value)
    }

    /// After `get` found nothing. Every thread must give the same value for a key.
    pub fn insert(&self, ids: [u32; 2], value: u64) {
        self.tables.newer.insert(join(ids), value);
    }

    /// Says whether the tables changed.
    fn catch_up(&mut self) -> bool {
        if !self.tables.newer.is_full() {
            return false;
        }
        let Latest { tables, lookups } = &mut *self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        *lookups += std::mem::take(&mut self.uncounted_lookups);
        if tables.newer.is_full() {
            let slots = tables.newer.slots.len();
            (tables.older, self.tables.older) = (None, None);
            if 2 * slots <= (*lookups / LOOKUPS_FOR_A_SLOT).clamp(SLOTS_FOR_ANY_SEARCH, MOST_SLOTS) {
                tables.newer = tables.newer.doubled();
            } else {
                tables.older = Some(std::mem::replace(&mut tables.newer, Table::new(slots)));
            }
        }
        self.tables = tables.clone();
        true
    }
}

pub fn join([high, low]: [u32; 2]) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

impl Table {
    fn new(slots: usize) -> Table {
        Table { slots: (0..slots).map(|_| Default::default()).collect(), filled: Arc::default() }
    }

    fn is_full(&self) -> bool {
        self.filled.load(Relaxed) >= self.slots.len() / 8 * 5
    }

    fn doubled(&self) -> Table {
        let doubled = Table::new(2 * self.slots.len());
        for [key, value] in self.slots.iter() {
            if let value @ 1.. = value.load(Acquire) {
                doubled.insert(!key.load(Relaxed), !value);
            }
        }
        doubled
    }

    #[inline]
    fn probes(&self, key: u64) -> impl Iterator<Item = &[AtomicU64; 2]> {
        let product = u128::from(key / u64::from(NEIGHBOURS)) * 0x9e37_79b9_7f4a_7c15;
        let hash = (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x243f_6a88_85a3_08d3) >> 33;
        let home = hash as usize + (key % u64::from(NEIGHBOURS)) as usize;
        (0..MOST_PROBES).map(move |nth| &self.slots[(home + nth * (NEIGHBOURS as usize + 1)) & (self.slots.len() - 1)])
    }

    #[inline]
    fn get(&self, key: u64) -> Option<u64> {
        for [owner, value] in self.probes(key) {
            match owner.load(Relaxed) {
                0 => break,
                owner if owner == !key => return Some(!value.load(Acquire)).filter(|&value| value != !0),
                _ => {}
            }
        }
        None
    }

    fn insert(&self, key: u64, value: u64) {
        for [owner, stored] in self.probes(key) {
            match owner.load(Relaxed) {
                0 if owner.compare_exchange(0, !key, Relaxed, Relaxed).is_ok() => {
                    self.filled.fetch_add(1, Relaxed);
                    return stored.store(!value, Release);
                }
                owner if owner == !key => return,
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_get_right_answers_or_none_while_tables_are_replaced() {
        let cache = Cache::default();
        let use_it = |mut cache: Cache| {
            let mut hits = 0;
            for round in 0..4 * SLOTS_FOR_ANY_SEARCH as u32 {
                for ids in [[round % 7, round], [round % 5, round % 1000]] {
                    let right = join(ids) * 3;
                    match cache.get(ids) {
                        Some(value) => {
                            assert_eq!(value, right);
                            hits += 1;
                        }
                        None => cache.insert(ids, right),
                    }
                }
            }
            assert!(hits > 3 * SLOTS_FOR_ANY_SEARCH);
        };
        std::thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(|| use_it(cache.clone()))));
    }
}
