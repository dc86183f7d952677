//! Garbage collection, which also names locks and tuples in the order that they are reached, and the
//! ordering of threads.

use super::state::{Closure, Lock, State, Thread, Tuple, Value};
use rustc_hash::FxHasher;
use smallvec::{SmallVec, smallvec};
use std::cmp::Reverse;
use std::hash::{Hash, Hasher};
use std::mem::{replace, take};

const UNSEEN: u32 = u32::MAX;

/// Numbers things in the order that they are first seen.
struct Numbering {
    new: SmallVec<[u32; 8]>,
    old: SmallVec<[u32; 8]>,
}

impl Numbering {
    fn new(count: usize) -> Numbering {
        Numbering { new: smallvec![UNSEEN; count], old: SmallVec::new() }
    }

    fn see(&mut self, old: u32) -> u32 {
        if self.new[old as usize] == UNSEEN {
            self.new[old as usize] = self.old.len() as u32;
            self.old.push(old);
        }
        self.new[old as usize]
    }

    fn rename(&mut self, name: &mut u32) {
        *name = self.see(*name);
    }
}

struct Renaming {
    locks: Numbering,
    tuples: Numbering,
}

impl Renaming {
    fn value(&mut self, value: &mut Value) {
        match value {
            Value::Uninitialised | Value::Int(_) => {}
            Value::Lock(lock) => self.locks.rename(lock),
            Value::Tuple(tuple) => self.tuples.rename(tuple),
            Value::Code(closure) => {
                let Closure { block: _, arguments } = &mut **closure;
                arguments.iter_mut().for_each(|lock| self.locks.rename(lock));
            }
        }
    }
}

/// Drops what no thread can reach. The first `pinned` locks stay, under their numbers.
pub fn collect_garbage(state: &mut State, pinned: usize) {
    let State { threads, locks, tuples, halted: _, births: _ } = state;
    let mut renaming = Renaming { locks: Numbering::new(locks.len()), tuples: Numbering::new(tuples.len()) };
    for lock in 0..pinned {
        renaming.locks.see(lock as Lock);
    }
    for Thread { pc: _, pooled: _, scope, held: _, registers, name: _ } in threads.iter_mut() {
        scope.iter_mut().for_each(|lock| renaming.locks.rename(lock));
        while registers.last() == Some(&Value::Uninitialised) {
            registers.pop();
        }
        registers.iter_mut().for_each(|value| renaming.value(value));
    }
    let mut kept = Vec::new();
    while let Some(&old) = renaming.tuples.old.get(kept.len()) {
        let Tuple { guard, mut cells } = take(&mut tuples[old as usize]);
        let guard = renaming.locks.see(guard);
        cells.iter_mut().for_each(|value| renaming.value(value));
        kept.push(Tuple { guard, cells });
    }
    *tuples = kept;
    // Last, because a permission has no order of its own to name locks by. Locks that are held but have
    // lost every name can only keep the thread from ending, and one of them is enough for that.
    for thread in threads {
        let mut has_nameless = false;
        thread.held.retain(|lock| renaming.locks.new[*lock as usize] != UNSEEN || !replace(&mut has_nameless, true));
        thread.held.iter_mut().for_each(|lock| renaming.locks.rename(lock));
        thread.held.sort_unstable();
    }
    if !renaming.locks.old.iter().copied().eq(0..locks.len() as Lock) {
        *locks = renaming.locks.old.iter().map(|&old| take(&mut locks[old as usize])).collect();
    }
}

/// Permutes the threads so that symmetric states mostly coincide. Any permutation would be sound.
///
/// Threads that are alone at their instruction come first. The others are taken greedily, those that
/// share a lock with a thread already placed before the rest, which walks round a ring in order.
pub fn order_threads(state: &mut State) {
    let place = |thread: &Thread| (thread.pc, thread.pooled);
    state.threads.sort_by_key(place);
    if state.threads.is_sorted_by(|a, b| place(a) < place(b)) {
        return;
    }
    let is_tied: SmallVec<[bool; 8]> = (state.threads.chunk_by(|a, b| place(a) == place(b)))
        .flat_map(|alike| std::iter::repeat_n(alike.len() > 1, alike.len()))
        .collect();
    let mut tied = Vec::new();
    for (thread, is_tied) in take(&mut state.threads).into_iter().zip(is_tied) {
        if is_tied { tied.push(thread) } else { state.threads.push(thread) }
    }
    let mut seen = Numbering::new(state.locks.len());
    let (mut placed, mut ranked_with) = (0, None);
    while !tied.is_empty() {
        for &lock in state.threads[placed..].iter().flat_map(|thread| &thread.scope) {
            seen.see(lock);
        }
        placed = state.threads.len();
        if ranked_with.replace(seen.old.len()) != Some(seen.old.len()) {
            tied.sort_by_cached_key(|thread| Reverse(rank(state, thread, &seen)));
        }
        state.threads.extend(tied.pop());
    }
}

/// A key for `thread` that does not depend on the numbers of locks and tuples.
fn rank(state: &State, thread: &Thread, seen: &Numbering) -> (u32, u32, u64) {
    let lock_key = |lock: Lock| (seen.new[lock as usize], state.locks[lock as usize].closed, thread.holds(lock));
    let mut hasher = FxHasher::default();
    thread.pooled.hash(&mut hasher);
    thread.scope.iter().for_each(|&lock| lock_key(lock).hash(&mut hasher));
    for (register, value) in thread.registers.iter().enumerate() {
        match value {
            Value::Uninitialised => {}
            Value::Int(number) => (register, number).hash(&mut hasher),
            Value::Lock(lock) => (register, lock_key(*lock)).hash(&mut hasher),
            Value::Tuple(tuple) => (register, lock_key(state.tuples[*tuple as usize].guard)).hash(&mut hasher),
            Value::Code(closure) => (register, closure.block).hash(&mut hasher),
        }
    }
    let nearest = thread.scope.iter().map(|&lock| seen.new[lock as usize]).min();
    (nearest.unwrap_or(UNSEEN), thread.pc, hasher.finish())
}

/// Whether a thread other than `owner` has the address of `lock`, or could load it.
pub fn is_shared(state: &State, owner: usize, lock: Lock) -> bool {
    let mut tuples = Numbering::new(state.tuples.len());
    let finds = |values: &[Value], tuples: &mut Numbering| {
        values.iter().any(|value| {
            if let Value::Tuple(tuple) = value {
                tuples.see(*tuple);
            }
            *value == Value::Lock(lock)
        })
    };
    let mut others = state.threads.iter().enumerate().filter(|&(index, _)| index != owner);
    let mut found = others.any(|(_, thread)| finds(&thread.registers, &mut tuples));
    let mut scanned = 0;
    while let (false, Some(&tuple)) = (found, tuples.old.get(scanned)) {
        found = finds(&state.tuples[tuple as usize].cells, &mut tuples);
        scanned += 1;
    }
    found
}
