//! Guards that wait for a value, and the writes that they come after under every schedule.
//!
//! A waiter may test its guard after any write that it does not know of. If those writes have one
//! order, and the test is false before one of them and true from there on, that one is its *signal*.
//! If they are additions in any order, and the test is false until all are made, all of them are.
//! A later write must keep the test true, or come after the wait.

use super::counters::Counter;
use super::mutexes::Mutex;
use super::plans::Role;
use super::shadow::{Fold, Kind, Manner};
use super::terms::{Test, compare, small_integer};
use super::{Moment, Past, Slot, unproved};
use crate::vm::bytecode::{Value, arithmetic};
use crate::vm::machine::{Activity, ActivityId, Epoch, Flow, Machine};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// No log starts after a larger batch, so that a write takes a bounded time.
pub const MOST_WRITERS: usize = 64;

#[derive(Default)]
pub struct Signals {
    /// By an object's birth and a slot.
    indices: FxHashMap<(u64, u32), u32>,
    pub all: Vec<Signal>,
    /// The one for which the guard that is being tested is going to fail.
    awaited: Option<u32>,
    /// That guard is a poll, and the activity is on its way to the next.
    pub is_polling: bool,
}

#[derive(Default)]
pub struct Signal {
    /// The writes since the last that no guard can wait for.
    log: Option<Log>,
    /// A write that comes after these comes after every wait.
    waits: SmallVec<[Epoch; 1]>,
    tolerance: Tolerance,
    sleepers: SmallVec<[ActivityId; 2]>,
    /// In place of the log and the waits.
    pub counter: Option<Box<Counter>>,
    pub test_of_claims: Option<Box<Test>>,
    is_awaited: bool,
}

/// Whoever comes after a wait comes after those that it knew of.
pub(super) fn add_wait(waits: &mut SmallVec<[Epoch; 1]>, wait: Epoch, past: Past<'_>) {
    while waits.last().is_some_and(|&earlier| past.has(earlier)) {
        waits.pop();
    }
    waits.push(wait);
}

/// The writes that need not come after the waits, if they come after the last write.
#[derive(Clone, Copy, Default, PartialEq)]
enum Tolerance {
    /// The last write has come after all waits.
    #[default]
    Any,
    Moves(Ordering, Mutex),
    Nothing,
}

struct Log {
    /// The writes before it.
    origin: SmallVec<[Epoch; 1]>,
    first_value: Value,
    mutex: Mutex,
    /// Each with the value after it.
    writes: SmallVec<[(Moment, Value); 1]>,
    /// Each comes after the one before.
    is_chain: bool,
    are_additions: bool,
    /// From this many writes on, the value has moved in one direction or not at all.
    trend: (usize, Option<Ordering>),
}

impl Log {
    fn value_after(&self, count: usize) -> Value {
        count.checked_sub(1).map_or(self.first_value, |last| self.writes[last].1)
    }

    fn add(&mut self, moment: Moment, new: Value, is_addition: bool) {
        let count = self.writes.len();
        match compare(new, self.value_after(count)) {
            Some(Ordering::Equal) => {}
            None => self.trend = (count + 1, None),
            Some(_) if self.trend.1.is_none() => self.trend.1 = compare(new, self.value_after(count)),
            moved if moved != self.trend.1 => self.trend = (count, moved),
            _ => {}
        }
        self.are_additions &= is_addition;
        self.writes.push((moment, new));
    }

    /// The writes that a waiter comes after once `test` holds. `None` if that depends on the schedule.
    fn signals(&self, test: Test, mutex: Mutex, past: Past<'_>) -> Option<std::ops::Range<usize>> {
        let (count, is_known) = (self.writes.len(), |(moment, _): &(Moment, Value)| past.has(moment.epoch));
        if if self.is_chain { self.writes.last().is_some_and(is_known) } else { self.writes.iter().all(is_known) } {
            return Some(0..0);
        }
        let known = Some(self.writes.partition_point(is_known))
            .filter(|&it| self.is_chain && it > 0 && is_known(&self.writes[it - 1]));
        if mutex != self.mutex || known.is_none() && !self.origin.iter().all(|&epoch| past.has(epoch)) {
            return None;
        }
        if !self.is_chain {
            return self.needs_every_addition(test).then_some(0..count);
        }
        let (known, holds) = (known.unwrap_or(0), |count: usize| test.holds(self.value_after(count)));
        let first = if known >= self.trend.0 && test.trend().is_some() && test.trend() == self.trend.1 && !holds(known)
        {
            known + 1 + self.writes[known..].partition_point(|(_, value)| !test.holds(*value))
        } else if known >= self.trend.0 && test.trend().is_some() && holds(known) {
            // It holds at both ends of a stretch in one direction.
            known
        } else {
            Some((known..=count).find(|&it| holds(it))?).filter(|&first| (first..=count).all(holds))?
        };
        Some(first.saturating_sub(1).max(known)..first)
    }

    fn needs_every_addition(&self, test: Test) -> bool {
        let value = |count: usize| arithmetic::as_integer(self.value_after(count));
        let steps = (0..self.writes.len()).map(|count| Some(value(count + 1)? - value(count)?));
        let least = steps.collect::<Option<Vec<_>>>().and_then(|steps| steps.into_iter().min_by_key(|step| step.abs()));
        let (Some(least), Some(last), (0, trend @ Some(_))) = (least, value(self.writes.len()), self.trend) else {
            return false;
        };
        let is_threshold = test.is_equality() || test.trend() == trend;
        self.are_additions && is_threshold && !test.holds(arithmetic::like(self.first_value, last - least))
    }
}

impl Machine<'_> {
    fn signal(&mut self, slot: Slot) -> u32 {
        let mark = self.witness.shadow.as_signal(self.last_mark(slot));
        *self.heap[slot.0].mark_mut(slot.1) = mark;
        let Signals { indices, all, .. } = &mut self.witness.signals;
        *indices.entry((self.heap[slot.0].birth, slot.1 as u32)).or_insert_with(|| {
            all.push(Signal::default());
            all.len() as u32 - 1
        })
    }

    pub(super) fn is_awaited(&self, slot: Slot) -> bool {
        let Signals { indices, all, .. } = &self.witness.signals;
        indices.get(&(self.heap[slot.0].birth, slot.1 as u32)).is_some_and(|&index| all[index as usize].is_awaited)
    }

    fn wake_sleepers(&mut self, signal: usize) {
        std::mem::take(&mut self.witness.signals.all[signal].sleepers)
            .into_iter()
            .for_each(|sleeper| self.wake(sleeper));
    }

    pub(super) fn has_written_last(&self, activity: &Activity, slot: Slot) -> bool {
        self.witness.shadow.writers(self.last_mark(slot)).next().is_some_and(|epoch| activity.strand.owns(epoch))
    }

    /// Marks a write or a fold, which changes the location's value as given.
    pub(super) fn mark_change(
        &mut self,
        activity: &Activity,
        slot: Slot,
        moment: Moment,
        manner: Manner,
        [old, new]: [Value; 2],
    ) -> Flow {
        let may_signal = self.may_signal() && manner.kind != Kind::Fold(Fold::Locking);
        let mutex = manner.mutexes.of_block(self.settings.places).filter(|_| may_signal);
        if mutex.is_none() && !self.witness.shadow.is_signal(self.last_mark(slot)) {
            return self.mark(activity, slot, moment.epoch, manner).map(drop);
        }
        let index = self.signal(slot) as usize;
        self.wake_sleepers(index);
        if self.role(slot) == Some(Role::Counter) {
            return self.mark_count(activity, (slot, index), (moment, manner, mutex), [old, new]);
        }
        let needs_writers =
            self.witness.signals.all[index].log.as_ref().is_none_or(|log| !log.is_chain || Some(log.mutex) != mutex);
        let writers: SmallVec<[Epoch; 1]> = match needs_writers {
            true => self.witness.shadow.writers(self.last_mark(slot)).take(MOST_WRITERS + 1).collect(),
            false => SmallVec::new(),
        };
        let is_after_all = self.mark(activity, slot, moment.epoch, manner)?;

        let (signal, past) = (&mut self.witness.signals.all[index], Past::of(activity, &self.witness.heard));
        let follows = is_after_all
            || match signal.log.as_ref().filter(|log| log.is_chain) {
                Some(log) => log.writes.last().is_some_and(|(last, _)| past.has(last.epoch)),
                None => writers.len() <= MOST_WRITERS && writers.iter().all(|&epoch| past.has(epoch)),
            };
        let is_tolerated = match signal.tolerance {
            Tolerance::Any => true,
            Tolerance::Moves(trend, under) => {
                mutex == Some(under) && compare(new, old).is_some_and(|moved| moved == trend || moved.is_eq())
            }
            Tolerance::Nothing => false,
        };
        if signal.waits.iter().all(|&epoch| past.has(epoch)) {
            signal.tolerance = Tolerance::Any;
        } else if !follows || !is_tolerated {
            return Err(self.conflict(Some(slot)));
        }

        let is_addition = manner.kind == Kind::Fold(Fold::Add);
        // A log starts anew where an unordered one has ended.
        signal.log.take_if(|log| Some(log.mutex) != mutex || !log.is_chain && is_after_all);
        match (&mut signal.log, mutex) {
            (Some(log), _) => {
                log.is_chain &= follows;
                log.add(moment, new, is_addition);
            }
            (None, Some(mutex)) if follows && writers.len() <= MOST_WRITERS => {
                let (writes, trend) = Default::default();
                let log = Log {
                    origin: writers,
                    first_value: old,
                    mutex,
                    writes,
                    is_chain: true,
                    are_additions: true,
                    trend,
                };
                signal.log.insert(log).add(moment, new, is_addition);
            }
            (None, _) => {}
        }
        Ok(())
    }

    /// Where a guard or a poll under `mutex` fails unless `test` holds. `is_open` says whether that block
    /// still runs. Says whether the wait stands for the read.
    pub(super) fn await_signal(
        &mut self,
        activity: &mut Activity,
        slot: Slot,
        (mutex, is_open): (Mutex, bool),
        test: Test,
    ) -> Flow<bool> {
        if self.may_wait_for_a_joiner(activity) {
            return unproved();
        }
        let (index, role, held) = (self.signal(slot), self.role(slot), &self.witness.held);
        let holds_no_other = if is_open { held.only() == Some(mutex) } else { held.is_empty() };
        let (passes, at) = (test.holds(self.heap[slot.0].slots[slot.1]), (slot, index as usize));
        let may_wrap = test.is_shifted && small_integer(self.heap[slot.0].slots[slot.1]).is_none();
        self.witness.signals.all[at.1].is_awaited = true;
        match role {
            Some(Role::Lock) if !test.is_shifted => {
                return self.claim(activity, at, (mutex, is_open), test).map(|()| true);
            }
            // With a mutex in hand, an activity may wait only for a lock.
            None if !holds_no_other && is_open => return Err(self.conflict(Some(slot))),
            _ if !holds_no_other
                || may_wrap
                || self.witness.meetings.is_completing()
                || self.witness.queues.mutex_in_use().is_some() =>
            {
                return self.mark_read(activity, slot).map(|()| false);
            }
            None | Some(Role::Lock) if test.is_shifted && passes => {
                return self.mark_read(activity, slot).map(|()| false);
            }
            None | Some(Role::Lock) if test.is_shifted => return Err(self.conflict(Some(slot))),
            _ if !passes => {
                self.witness.signals.awaited = Some(index);
                return Ok(false);
            }
            _ => {}
        }
        let signals = match role {
            Some(Role::Counter) => self.await_count(activity, at, mutex, test),
            _ => self.logged_signals(activity, at, mutex, test),
        };
        let Some(signals) = signals else { return Err(self.conflict(Some(slot))) };
        signals.into_iter().for_each(|signal| self.hear(activity, signal));
        if role.is_none() {
            let epoch = self.races.current_epoch(&mut activity.strand);
            let signal = &mut self.witness.signals.all[at.1];
            add_wait(&mut signal.waits, epoch, Past::of(activity, &self.witness.heard));
            let own = test.trend().map_or(Tolerance::Nothing, |trend| Tolerance::Moves(trend, mutex));
            signal.tolerance = if [Tolerance::Any, own].contains(&signal.tolerance) { own } else { Tolerance::Nothing };
        }
        Ok(true)
    }

    /// `None` for a conflict.
    fn logged_signals(
        &self,
        activity: &Activity,
        (slot, signal): (Slot, usize),
        mutex: Mutex,
        test: Test,
    ) -> Option<SmallVec<[Moment; 1]>> {
        let past = Past::of(activity, &self.witness.heard);
        match &self.witness.signals.all[signal].log {
            Some(log) => Some(log.writes[log.signals(test, mutex, past)?].iter().map(|it| it.0.clone()).collect()),
            None => self.witness.shadow.writers(self.last_mark(slot)).all(|epoch| past.has(epoch)).then(SmallVec::new),
        }
    }

    fn hear(&mut self, activity: &mut Activity, Moment { epoch, knowledge }: Moment) {
        let (witness, id) = (&mut self.witness, activity.run.id as usize);
        witness.has_heard = true;
        if let Some(knowledge) = knowledge {
            return self.races.tables.join(&mut activity.strand.knowledge, &knowledge);
        }
        witness.heard.resize_with(witness.heard.len().max(id + 1), Default::default);
        let time = witness.heard[id].entry(epoch.strand).or_insert(0);
        *time = epoch.time.max(*time);
    }

    /// After a poll has been awaited.
    pub(super) fn note_poll(&mut self) {
        self.witness.signals.is_polling = self.witness.signals.awaited.is_some();
    }

    /// At a false guard, until the location that it waits for is written.
    pub(super) fn park(&mut self, activity: &Activity) -> Flow {
        let Signals { all, awaited, .. } = &mut self.witness.signals;
        let Some(index) = awaited.take() else { return unproved() };
        all[index as usize].sleepers.push(activity.run.id);
        Ok(())
    }
}
