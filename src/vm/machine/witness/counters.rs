//! Integers that sections add to, and that guards compare with a bound, as in a bounded buffer.
//!
//! The additions of each sign form a *side*. An activity's *floor* is how much of a side has been added
//! before it under every schedule. A guard needs so much of one side, and an addition whose floor is that
//! high comes too late to be part of it. So the waiter comes after each earlier one that it cannot do without.

use super::mutexes::Mutex;
use super::shadow::{Fold, Kind, Manner};
use super::signals::{MOST_WRITERS, add_wait};
use super::terms::{Test, small_integer};
use super::{Moment, Past, Slot};
use crate::vm::bytecode::{Value, arithmetic};
use crate::vm::machine::{Activity, Epoch, Flow, Machine};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// A floor is raised by at most so many of the latest additions, so that a step takes a bounded time.
const MOST_RECALLED_ADDITIONS: usize = 64;
const UP: usize = 0;
const DOWN: usize = 1;

pub struct Counter {
    /// The writes that gave it its first value.
    origin: SmallVec<[Epoch; 1]>,
    first_value: Value,
    mutex: Mutex,
    sides: [Side; 2],
}

#[derive(Default)]
struct Side {
    additions: Vec<Addition>,
    /// The additions whose floors are below those of all later ones.
    lowest: Vec<usize>,
    /// By strand.
    floors: FxHashMap<u32, i64>,
    /// By strand, the most that its guards have needed.
    awaited: FxHashMap<u32, i64>,
    /// The most that a guard has needed.
    needed: i64,
    /// Of the guards that need this side. An addition to the other could make them false again.
    waits: SmallVec<[Epoch; 1]>,
}

struct Addition {
    moment: Moment,
    size: i64,
    floor: i64,
    /// Of the side, with this one.
    total: i64,
}

impl Side {
    fn total(&self) -> i64 {
        self.additions.last().map_or(0, |last| last.total)
    }

    fn floor(&self, strand: u32, past: Past<'_>) -> i64 {
        let latest = self.additions.iter().rev().take(MOST_RECALLED_ADDITIONS);
        let (mut floor, total) = (self.floors.get(&strand).copied().unwrap_or(0), self.total());
        for known in latest.take_while(|addition| past.has(addition.moment.epoch)) {
            if floor == total {
                break;
            }
            floor = floor.max(known.floor + known.size + total - known.total);
        }
        floor
    }

    fn add(&mut self, moment: Moment, size: i64, floor: i64) {
        while self.lowest.pop_if(|last| self.additions[*last].floor >= floor).is_some() {}
        self.lowest.push(self.additions.len());
        self.floors.insert(moment.epoch.strand, floor + size);
        self.additions.push(Addition { moment, size, floor, total: self.total() + size });
    }

    /// Some of the additions without which the side cannot reach `needed`. Those up to `known` are left out.
    fn indispensable(&self, known: i64, needed: i64) -> SmallVec<[Moment; 1]> {
        let last = self.additions.partition_point(|addition| addition.total < needed);
        let lowest_later = self.lowest.get(self.lowest.partition_point(|&index| index <= last));
        let (mut found, spare) = (SmallVec::new(), self.additions[last].total - needed);
        if lowest_later.is_some_and(|&index| self.additions[index].floor < needed) {
            return found;
        }
        for addition in self.additions[..=last].iter().rev().take_while(|addition| addition.total > known) {
            found.extend((addition.size > spare).then(|| addition.moment.clone()));
        }
        found
    }
}

impl Counter {
    fn base(&self) -> Option<i64> {
        small_integer(self.first_value)
    }

    /// Whether no order of the additions leaves the range in which arithmetic does not wrap.
    fn stays_small(&self, side: usize, size: i64) -> bool {
        let reach = i128::from(self.sides[side].total()) + i128::from(size);
        self.base().is_some_and(|base| {
            let extreme = i128::from(base) + if side == UP { reach } else { -reach };
            small_integer(arithmetic::like(self.first_value, extreme)).map(i128::from) == Some(extreme)
        })
    }

    /// The least and the greatest value that pass `test`, of those that a waiter with these floors can find.
    fn bounds(&self, test: Test, floors: [i64; 2]) -> Option<[Option<i64>; 2]> {
        let (base, constant) = (self.base()?, small_integer(test.constant)?);
        let passes = |number: i64| test.holds(arithmetic::like(self.first_value, number.into()));
        let step = i64::from(!passes(constant));
        let least = base + floors[UP] - self.sides[DOWN].total();
        let greatest = base + self.sides[UP].total() - floors[DOWN];
        match test.trend() {
            _ if test.constant.primitive() != self.first_value.primitive() => None,
            Some(Ordering::Greater) => Some([Some(constant + step), None]),
            Some(_) => Some([None, Some(constant - step)]),
            None if test.is_equality() => Some([Some(constant), Some(constant)]),
            None if least >= constant => Some([Some(constant + 1), None]),
            None if greatest <= constant => Some([None, Some(constant - 1)]),
            None => None,
        }
    }
}

impl Machine<'_> {
    /// Starts it with the location's `value`, unless it runs. `None` after too many writers.
    fn counter(&mut self, slot: Slot, signal: usize, mutex: Mutex, value: Value) -> Option<&mut Counter> {
        if self.witness.signals.all[signal].counter.is_none() {
            let origin: SmallVec<_> =
                self.witness.shadow.writers(self.last_mark(slot)).take(MOST_WRITERS + 1).collect();
            let counter = Counter { origin, first_value: value, mutex, sides: Default::default() };
            self.witness.signals.all[signal].counter = (counter.origin.len() <= MOST_WRITERS).then(|| counter.into());
        }
        self.witness.signals.all[signal].counter.as_deref_mut()
    }

    /// Marks a write of a counter. `mutex` is that of the block which makes it.
    pub(super) fn mark_count(
        &mut self,
        activity: &Activity,
        (slot, signal): (Slot, usize),
        (moment, manner, mutex): (Moment, Manner, Option<Mutex>),
        [old, new]: [Value; 2],
    ) -> Flow {
        let change = small_integer(new).zip(small_integer(old)).filter(|_| old.primitive() == new.primitive());
        let change = change.map(|(new, old)| (if new < old { DOWN } else { UP }, (new - old).abs()));
        let change = change.zip(mutex).and_then(|((side, size), mutex)| {
            let counter = self.counter(slot, signal, mutex, old)?;
            (counter.mutex == mutex && counter.stays_small(side, size)).then_some((side, size))
        });
        // The waits end with the counter, so no later fold may commute with the write that ends it.
        let ends_counter = change.is_none() && self.witness.signals.all[signal].counter.is_some();
        let manner = if ends_counter { Manner { kind: Kind::Write, ..manner } } else { manner };
        // A write that comes after all others changes the value by the same in every execution.
        let is_after_all = self.mark(activity, slot, moment.epoch, manner)?;
        let (counter, past) = (&mut self.witness.signals.all[signal].counter, Past::of(activity, &self.witness.heard));
        let follows_waits = |side: &Side| side.waits.iter().all(|&wait| past.has(wait));
        let is_in_order = match (counter.as_deref_mut(), change) {
            (Some(Counter { sides, .. }), Some((side, size))) => {
                let floor =
                    if is_after_all { sides[side].total() } else { sides[side].floor(moment.epoch.strand, past) };
                let keeps_waits = size == 0 || floor >= sides[side].needed && follows_waits(&sides[1 - side]);
                if size > 0 {
                    sides[side].add(moment, size, floor);
                }
                keeps_waits && (is_after_all || manner.kind == Kind::Fold(Fold::Add))
            }
            _ => counter.take().is_none_or(|ended| is_after_all && ended.sides.iter().all(follows_waits)),
        };
        if is_in_order { Ok(()) } else { Err(self.conflict(Some(slot))) }
    }

    /// Where the counter passes `test`. Gives additions that the waiter comes after, or `None` for a conflict.
    pub(super) fn await_count(
        &mut self,
        activity: &mut Activity,
        (slot, signal): (Slot, usize),
        mutex: Mutex,
        test: Test,
    ) -> Option<SmallVec<[Moment; 1]>> {
        let epoch = self.races.current_epoch(&mut activity.strand);
        self.counter(slot, signal, mutex, self.heap[slot.0].slots[slot.1])?;
        let past = Past::of(activity, &self.witness.heard);
        let counter = self.witness.signals.all[signal].counter.as_deref_mut()?;
        if counter.mutex != mutex || !counter.origin.iter().all(|&write| past.has(write)) {
            return None;
        }
        let floors = [UP, DOWN].map(|side| counter.sides[side].floor(epoch.strand, past));
        let (base, [least, greatest]) = (counter.base()?, counter.bounds(test, floors)?);
        let needs = [least.map(|least| least - base + floors[DOWN]), greatest.map(|most| base + floors[UP] - most)];
        let mut signals = SmallVec::new();
        for ((side, floor), needed) in counter.sides.iter_mut().zip(floors).zip(needs) {
            let Some(needed) = needed else { continue };
            if needed > floor {
                let earlier = side.awaited.insert(epoch.strand, needed).unwrap_or(0);
                signals.extend(side.indispensable(earlier, needed));
                side.needed = side.needed.max(needed);
                side.floors.insert(epoch.strand, needed);
            }
            add_wait(&mut side.waits, epoch, past);
        }
        Some(signals)
    }
}
